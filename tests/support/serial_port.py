"""A pseudo-terminal that stands in for a USB serial device, and can be unplugged."""

import os
import select
import threading
import time
import tty
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory


class FakePort:
    """`path` is a link that stays the same from one plugging-in to the next."""

    def __init__(self):
        self._folder = TemporaryDirectory()
        self.path = str(Path(self._folder.name) / "port")
        self._ends = None
        self._lock = threading.Lock()
        self.plug_in()

    def plug_in(self):
        master, slave = os.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        self.device = os.ttyname(slave)
        Path(self.path).symlink_to(self.device)
        self._ends = master, slave

    @property
    def device_end(self):
        """The file descriptor on which the device reads and writes."""
        return self._ends[0]

    def unplug(self):
        with self._lock:
            if self._ends:
                Path(self.path).unlink()
                for end in self._ends:
                    os.close(end)
                self._ends = None

    def write(self, data):
        """Like a real device, it never waits: what nobody takes is lost."""
        with self._lock, suppress(BlockingIOError):
            if self._ends:
                os.write(self._ends[0], data)

    def read(self):
        """What the host has written."""
        with self._lock:
            if self._ends and select.select([self._ends[0]], [], [], 0)[0]:
                return os.read(self._ends[0], 4096)
            return b""

    def close(self):
        self.unplug()
        self._folder.cleanup()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class PacedPort(FakePort):
    """Sends frames on a fixed schedule, from a thread. While `muted`, they are lost."""

    def __init__(self, rate_hz):
        super().__init__()
        self.rate_hz = rate_hz
        self.muted = False
        self.sent = 0
        self.started_s = None  # time.monotonic() of the first frame
        self._thread = None
        self._stopping = threading.Event()

    def send(self, frames, burst_s=0.0):
        """Replaces whatever is being sent, and returns at once."""
        self.stop()
        self._stopping.clear()
        self.sent, self.started_s = 0, time.monotonic()
        self._thread = threading.Thread(target=self._run, args=(frames, burst_s), daemon=True)
        self._thread.start()

    @property
    def elapsed_s(self):
        """How far into its frames the device is."""
        return self.sent / self.rate_hz

    def wait_until_sent(self):
        self._thread.join()

    def stop(self):
        self._stopping.set()
        if self._thread:
            self._thread.join()

    def close(self):
        self.stop()
        super().close()

    def _run(self, frames, burst_s):
        per_write = max(1, round(burst_s * self.rate_hz))
        waiting = []
        for number, frame in enumerate(frames):
            waiting.append(frame)
            if len(waiting) < per_write:
                continue
            if self._stopping.wait(self.started_s + number / self.rate_hz - time.monotonic()):
                return
            if not self.muted:
                self.write(b"".join(waiting))
            self.sent, waiting = number + 1, []
        if not self._stopping.wait(len(waiting) / self.rate_hz):
            self.write(b"".join(waiting))
