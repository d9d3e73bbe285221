"""A real server recording a pseudo-terminal at 400 Hz, with the time each frame was written."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.support.crashes import RATE_HZ, numbered_frames
from tests.support.server import CaseClient, ServerProcess
from tests.support.teensy import FakeTeensy


class TimedTeensy(FakeTeensy):
    def __init__(self) -> None:
        super().__init__(RATE_HZ)
        # By frame number, on the wall clock, which a browser can read too.
        self.written_s: list[float] = []

    def write(self, data: bytes) -> None:
        self.written_s.append(time.time())
        super().write(data)


def frame_number(acc_g: list[float]) -> int:
    x, y = (round(value * 102.4 + 502) for value in acc_g[:2])
    return x + 1000 * y


@contextmanager
def recording(folder: Path, case_id: str | None) -> Iterator[tuple[CaseClient, TimedTeensy]]:
    """A test is running, at 0.5 mA. With no `case_id`, the case is a new one."""
    with TimedTeensy() as teensy, ServerProcess(folder, [teensy.spec]) as server:
        teensy.send(numbered_frames())
        case = CaseClient(server, case_id) if case_id else server.new_case()
        case.record()
        time.sleep(2)
        case.position(2)
        case.enter("baseline")
        time.sleep(6)
        case.enter("amplitude", amplitude_ma=0.5)
        yield case, teensy
        case.enter("stop")
        case.stop()
