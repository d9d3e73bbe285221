"""The benchmarks take too long to run here, but must not fall behind the code they import."""

import importlib
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "benchmarks"
# That one runs in ParaDigMa's own environment.
NAMES = sorted(path.stem for path in FOLDER.glob("*.py") if path.stem != "paradigma_hour")


@pytest.mark.parametrize("name", NAMES)
def test_a_benchmark_can_be_imported(name):
    assert importlib.import_module(f"benchmarks.{name}").__doc__
