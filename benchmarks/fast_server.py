"""`stillhand serve`, with the case clock and the simulated patient running fast."""

import sys
import time
from types import SimpleNamespace

from stillhand.acquisition import recorder
from stillhand.cli import main
from stillhand.sensors import simulator

SPEED = 90

if __name__ == "__main__":
    fast_time = SimpleNamespace(
        monotonic=lambda: SPEED * time.monotonic(),
        perf_counter=lambda: SPEED * time.perf_counter(),
        sleep=lambda seconds: time.sleep(seconds / SPEED),
    )
    recorder.time = simulator.time = fast_time
    # The test server's launcher puts its own command first.
    sys.argv = ["stillhand", *sys.argv[sys.argv.index("serve") :]]
    main()
