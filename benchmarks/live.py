"""Delays and load at real speed: on a new case, and on one that holds six hours already."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import screens, sockets
from benchmarks.long_case import store_long_case
from benchmarks.report import heading
from benchmarks.tabs import chromium


def main() -> None:
    with TemporaryDirectory() as scratch, chromium() as browser:
        folder = Path(scratch) / "data"
        time.sleep(5)  # Chromium is busy for a while after it starts
        heading("A new case")
        sockets.measure(folder, None)
        screens.measure(browser, folder, None)
        case_id = store_long_case(folder)
        heading("A case of six hours and 72 tests")
        screens.open_review(browser, folder, case_id)
        sockets.measure(folder, case_id)
        screens.measure(browser, folder, case_id)


if __name__ == "__main__":
    main()
