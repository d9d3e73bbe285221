"""Kill a loaded server at random moments. Usage: python -m benchmarks.crashes [COUNT]"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.report import figure, heading
from tests.support.crashes import crash_repeatedly


def main(count: int) -> None:
    heading(f"{count} kills")
    with TemporaryDirectory() as scratch:
        crashes = list(crash_repeatedly(Path(scratch) / "data", count, seed=0))
    lost, acknowledged = sum(c.events_lost for c in crashes), sum(c.acknowledged for c in crashes)
    figure("Acknowledged events lost", f"{lost} of {acknowledged}", "none", lost == 0)
    holes = sum(crash.missing_before_the_end for crash in crashes)
    figure("Holes among the samples kept", str(holes), "none", holes == 0)
    for name, values_s, limit_s in [
        ("Samples lost at the kill", [crash.samples_lost_s for crash in crashes], 0.5),
        ("Restart to samples saved again", [crash.resumed_after_s for crash in crashes], 5),
    ]:
        value = f"median {median(values_s):.2f} s, worst {max(values_s):.2f} s"
        figure(name, value, f"{limit_s:g} s", max(values_s) <= limit_s)
    marked = sum(crash.gap_marked for crash in crashes)
    figure("Gaps marked", f"{marked} of {count}", "all", marked == count)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
