"""Both methods over a long recording, beside ParaDigMa's tremor pipeline on the same signal.

Usage: python -m benchmarks.analysis PYTHON_WITH_PARADIGMA
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.report import figure, heading
from stillhand.formats.profile_file import shipped_profiles
from stillhand.protocol.analysis import analyse
from stillhand.sensors.patient import SimulatedPatient
from stillhand.tremor.samples import Samples

RUNS = 5


def seconds_for(samples: Samples) -> float:
    # A new view each time, so that nothing it has cached counts in its favour.
    started_s = time.perf_counter()
    tremor = analyse({"tested": samples[:]}, [], shipped_profiles()["standard"]).results.tremor
    elapsed_s = time.perf_counter() - started_s
    assert tremor.windows - tremor.unusable_windows == len(samples) // 800
    return elapsed_s


def paradigma_seconds(python: str, samples: Samples) -> float:
    with TemporaryDirectory() as scratch:
        path = Path(scratch) / "hour.npy"
        np.save(path, np.column_stack([samples.time_s, samples.acc_g]))
        script = Path(__file__).with_name("paradigma_hour.py")
        run = subprocess.run([python, script, path, str(RUNS)], check=True, stdout=subprocess.PIPE)
    return float(run.stdout.split()[-1])


def main(python: str) -> None:
    patient = SimulatedPatient()
    hours = [patient.advance(3600) for _ in range(10)]
    heading("Analysis at 400 Hz")
    theirs_s = paradigma_seconds(python, hours[0])
    # In turn, so that a machine whose speed drifts treats both alike.
    joined = Samples.join(hours)
    rounds = [(fmean(map(seconds_for, hours)), seconds_for(joined)) for _ in range(RUNS)]
    one_s, ten_s = map(median, zip(*rounds, strict=True))
    figure("ParaDigMa, one hour", f"{theirs_s:.2f} s")
    figure("Both methods, one hour", f"{one_s:.2f} s", "no slower", one_s <= theirs_s)
    ratio = ten_s / one_s
    figure("Both methods, ten hours", f"{ten_s:.2f} s, {ratio:.1f} times", "11 times", ratio <= 11)


if __name__ == "__main__":
    main(sys.argv[1])
