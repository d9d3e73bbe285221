"""What the sensors on a serial port share: the link, and telling silence from nonsense."""

from abc import abstractmethod

from stillhand.sensors.base import Reading, Sensor
from stillhand.sensors.serial_link import BAUD, SerialLink

# More than any frame, so a frame cut short by a fault is not taken for another device.
NONSENSE_BYTES = 64


class SerialSensor(Sensor):
    def __init__(self, port: str) -> None:
        self.link = SerialLink(port)
        self._unexplained_bytes = 0

    @abstractmethod
    def begin(self) -> None:
        """The port has just been opened: forget the old stream, and start the device."""

    @abstractmethod
    def decode(self, data: bytes) -> list[Reading]:
        """Called after every read, also one that brought nothing."""

    def open(self) -> None:
        self.link.open()
        self._unexplained_bytes = 0
        self.begin()

    def read(self, timeout_s: float) -> list[Reading]:
        data = self.link.read(timeout_s)
        readings = self.decode(data)
        self._unexplained_bytes = 0 if readings else self._unexplained_bytes + len(data)
        return readings

    def close(self) -> None:
        self.link.close()

    def identity(self) -> str:
        return f"{self.info.kind}:{self.link.serial_number() or self.link.name}"

    @property
    def hears_nonsense(self) -> bool:
        return self._unexplained_bytes > NONSENSE_BYTES

    def explain_silence(self) -> str:
        if self.hears_nonsense:
            return (
                f"The port sends data, but not that of this sensor ({self.info.label}). It is "
                f"another device, or its baud rate is not {BAUD}. Check the port and the kind "
                "of sensor chosen."
            )
        return "The port is open, but the sensor sends nothing. Check its power and its cable."
