"""ST's evaluation boards with the LIS331DLH, at 400 Hz and ±8 g."""

import re
import time
from collections import deque
from contextlib import suppress

from stillhand.sensors.base import Channel, Reading, SensorError, SensorInfo
from stillhand.sensors.serial_sensor import SerialSensor
from stillhand.sensors.st_frames import StParser

# Each command, and the pause that follows it.
START_UP = (
    ("*stop", 0.02),
    ("*setdb089v1", 0.05),
    ("*Zoff", 0.02),
    ("*r0F", 0.02),  # WHO_AM_I
    ("*w2037", 0.01),  # 400 Hz, three axes
    ("*w23B0", 0.01),  # ±8 g, block update
    ("*start", 0.0),
)
SHUT_DOWN = ("*stop", "*Zon")
START_AGAIN_AFTER_S = 2.0
WHO_AM_I = re.compile(rb"R0Fh([0-9A-F]{2})h", re.IGNORECASE)
LIS331DLH = b"32"


class StSensor(SerialSensor):
    info = SensorInfo("st", "ST board with LIS331DLH", (Channel("LIS331DLH"),))

    def begin(self) -> None:
        self._parser = StParser()
        self._commands = deque(START_UP)
        self._next_command_s = self._heard_s = time.monotonic()
        self._replies = b""
        self._set_up = False

    def read(self, timeout_s: float) -> list[Reading]:
        now_s = time.monotonic()
        if self._commands and now_s >= self._next_command_s:
            command, pause_s = self._commands.popleft()
            self._send(command)
            self._next_command_s, self._heard_s = now_s + pause_s, now_s
            self._set_up |= not self._commands
        readings = super().read(0.01 if self._commands else timeout_s)
        if readings:
            self._heard_s = time.monotonic()
        elif time.monotonic() - self._heard_s > START_AGAIN_AFTER_S and not self._commands:
            # A board that was reset has forgotten its settings.
            self._commands.extend(START_UP)
        return readings

    def decode(self, data: bytes) -> list[Reading]:
        self._replies = self._replies[-8:] + data
        # Not every board is known to answer, so only a wrong answer counts against it.
        if (reply := WHO_AM_I.search(self._replies)) and reply[1] != LIS331DLH:
            raise SensorError(
                f"The ST board's chip answers as type 0x{reply[1].decode()}, not as a LIS331DLH. "
                "Fit the MKI089V1 adapter, and check that it sits the right way round."
            )
        # What another program left streaming may have another scale.
        return self._parser.feed(data) if self._set_up else []

    def close(self) -> None:
        with suppress(SensorError):
            for command in SHUT_DOWN:
                self._send(command)
                time.sleep(0.01)
        super().close()

    def _send(self, command: str) -> None:
        self.link.write(f"{command}\r\n".encode())
