import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("options", "status"), [([], 0), (["--fail-on-skip", "--numprocesses", "1"], 1)]
)
def test_a_skip_fails_the_run_only_when_asked(tmp_path, options, status):
    (tmp_path / "test_skips.py").write_text("import pytest\ndef test_it(): pytest.skip()\n")
    command = [sys.executable, "-m", "pytest", "-p", "tests.support.fail_on_skip", str(tmp_path)]
    run = subprocess.run([*command, *options], cwd=Path(__file__).parents[1], capture_output=True)
    assert b"1 skipped" in run.stdout
    assert run.returncode == status
