"""Runs in ParaDigMa's own environment. Prints the median time of its tremor pipeline."""

import logging
import sys
import time
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from paradigma.pipelines.tremor_pipeline import run_tremor_pipeline


def seconds_for(table: pd.DataFrame, folder: Path) -> float:
    started_s = time.perf_counter()
    result = run_tremor_pipeline(table, folder, logging_level=logging.ERROR)
    elapsed_s = time.perf_counter() - started_s
    assert result["_error"] is None, result["_error"]
    assert len(result["quantification"])
    return elapsed_s


path = Path(sys.argv[1])
rows = np.load(path)
# It reads a gyroscope, so the same tremor is given as angular velocity of a plausible size.
rows[:, 1:] = 100 * (rows[:, 1:] - rows[:, 1:].mean(axis=0))
hour = pd.DataFrame(rows, columns=["time", "gyroscope_x", "gyroscope_y", "gyroscope_z"])
print(median(seconds_for(hour.copy(), path.parent) for _ in range(int(sys.argv[2]))))
