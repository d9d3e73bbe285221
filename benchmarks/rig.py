"""A real server recording a pseudo-terminal at 400 Hz, with the time each frame was written."""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from stillhand.sensors.adxl335 import COUNTS_PER_G
from stillhand.sensors.patient import RATE_HZ, SimulatedPatient
from tests.support.server import CaseClient, ServerProcess
from tests.support.teensy import FakeTeensy

LONGEST_S = 400


class TimedTeensy(FakeTeensy):
    def __init__(self) -> None:
        super().__init__(RATE_HZ)
        self.acc_g = SimulatedPatient().advance(LONGEST_S).acc_g.astype(np.float64)
        # By frame number, on the wall clock, which a browser can read too.
        self.written_s: list[float] = []

    def write(self, data: bytes) -> None:
        self.written_s.append(time.time())
        super().write(data)

    def first_frame(self, acc_g: Sequence[Sequence[float]]) -> int | None:
        """Noise makes every stretch unique. With one lost or doubled sample, none matches."""
        found = _counts(self.acc_g).find(_counts(acc_g))
        return None if found < 0 else found // 6

    def delays_s(self, messages: Sequence[tuple[float, str]]) -> list[float]:
        """For each sample of consecutive `samples` messages, each given with its arrival."""
        heard = [(at_s, row) for at_s, text in messages for row in json.loads(text)["acc_g"]]
        first = self.first_frame([row for _, row in heard])
        assert first is not None, "A sample was lost or doubled."
        return [at_s - self.written_s[number] for number, (at_s, _) in enumerate(heard, first)]


def _counts(acc_g: object) -> bytes:
    return np.rint(np.asarray(acc_g) * COUNTS_PER_G).astype(np.int16).tobytes()


@contextmanager
def recording(folder: Path, case_id: str | None) -> Iterator[tuple[CaseClient, TimedTeensy]]:
    """A test is running, at 0.5 mA. With no `case_id`, the case is a new one."""
    with TimedTeensy() as teensy, ServerProcess(folder, [teensy.spec]) as server:
        teensy.play(teensy.acc_g)
        case = CaseClient(server, case_id) if case_id else server.new_case()
        case.record()
        time.sleep(2)
        case.position(2)
        case.enter("baseline")
        time.sleep(8)
        case.enter("amplitude", amplitude_ma=0.5)
        yield case, teensy
        case.enter("stop")
        case.stop()
