"""A Teensy with two ADXL335, which sends frames like `1512,1498,1614,1510,1512,1615!`."""

import re

import numpy as np

from stillhand.sensors.adxl335 import pair_of_readings
from stillhand.sensors.base import Channel, Reading, SensorInfo
from stillhand.sensors.serial_sensor import SerialSensor

FRAME_BYTES = 30
VALUE_OFFSET = 1000
HIGHEST_VALUE = 2023
# With no checksum, digits just before a frame may mean that two frames were spliced.
WHOLE_FRAME = re.compile(rb"(?<![\d,])(?:[12]\d{3},){5}[12]\d{3}\Z")
FRAME_ENDING = re.compile(rb"\d{4},\d{4}\Z")


class TeensyParser:
    def __init__(self) -> None:
        self._unfinished = b""
        self._lost = 0

    def feed(self, data: bytes) -> list[Reading]:
        *pieces, rest = (self._unfinished + data).split(b"!")
        self._unfinished = rest[-2 * FRAME_BYTES :]
        runs: list[tuple[int, list[list[int]]]] = []
        for piece in pieces:
            match = WHOLE_FRAME.search(piece[-FRAME_BYTES:])
            values = list(map(int, match[0].split(b","))) if match else []
            if values and max(values) <= HIGHEST_VALUE:
                if self._lost or not runs:
                    runs.append((self._lost, []))
                    self._lost = 0
                runs[-1][1].append(values)
            elif FRAME_ENDING.search(piece[-FRAME_BYTES:]):
                self._lost += 1
        return [
            reading
            for lost, rows in runs
            for reading in pair_of_readings(np.array(rows) - VALUE_OFFSET, lost_before=lost)
        ]


class TeensySensor(SerialSensor):
    info = SensorInfo(
        "teensy", "Teensy with two ADXL335", (Channel("Sensor 1"), Channel("Sensor 2", "spare"))
    )

    def begin(self) -> None:
        self._parser = TeensyParser()

    def decode(self, data: bytes) -> list[Reading]:
        return self._parser.feed(data)
