"""Killing a busy server at random moments, and counting what it lost."""

import itertools
import random
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from uuid import uuid4

import httpx
import numpy as np
from websockets.exceptions import WebSocketException

from stillhand.store.database import Database
from stillhand.store.samples import stored_streams
from tests.support.server import ServerProcess, eventually
from tests.support.teensy import FakeTeensy

RATE_HZ = 400


def numbered_frames():
    """Each frame carries its own number in x and y, so a lost or doubled one shows."""
    for number in itertools.count():
        x, y = 1010 + number % 1000, 1010 + number // 1000 % 1000
        yield b"%d,%d,1614,1512,1512,1614!" % (x, y)


def frame_numbers(samples):
    counts = np.rint(samples.acc_g[:, :2] * 102.4 + 512 - 10).astype(int)
    return counts[:, 0] + 1000 * counts[:, 1]


def stored_samples(folder, case_id, since_s=0):
    with closing(Database(folder)) as database:
        return stored_streams(database, case_id)["tested"].between(since_s, 1e9)


@dataclass
class Crash:
    acknowledged: int
    events_lost: int
    samples_lost_s: float
    missing_before_the_end: int
    resumed_after_s: float
    gap_marked: bool


class Load:
    """Entries as fast as the server takes them, results being read, and two screens watching."""

    def __init__(self, case):
        self.acknowledged = []
        jobs = [self._enter, self._read, self._watch, self._watch]
        self._threads = [threading.Thread(target=self._run, args=(job, case)) for job in jobs]
        for thread in self._threads:
            thread.start()

    def wait_until_cut_off(self):
        for thread in self._threads:
            thread.join()

    def _run(self, job, case):
        with suppress(httpx.TransportError, WebSocketException, OSError):
            job(case)

    def _enter(self, case):
        while True:
            self.acknowledged.append(case.enter("marker", id=str(uuid4()))["id"])
            time.sleep(0.05)

    def _read(self, case):
        while True:
            case.results()
            time.sleep(0.1)

    def _watch(self, case):
        with case.socket() as socket:
            for _ in socket:
                pass


def crash_repeatedly(folder, count, seed):
    """A Crash for each kill, at a moment in the 3 s after samples are first saved."""
    moments = random.Random(seed)
    with FakeTeensy(RATE_HZ) as teensy, ServerProcess(folder, [teensy.spec]) as server:
        teensy.send(numbered_frames())
        case = server.new_case()
        case.record()
        case.position()
        case.enter("baseline")
        case.wait_for_samples(0.1)
        since_s = 0
        for _ in range(count):
            load = Load(case)
            time.sleep(moments.uniform(0, 3))
            server.process.kill()
            sent = teensy.sent
            load.wait_until_cut_off()
            server.stop()

            restarted_s = time.monotonic()
            server.start()
            # Only now is the database read, so the server itself recovers what the kill left.
            resumed_s = eventually(lambda: _resumed_at(case, since_s))  # noqa: B023
            eventually(lambda: stored_samples(folder, case.id, resumed_s))  # noqa: B023
            resumed_after_s = time.monotonic() - restarted_s

            before = stored_samples(folder, case.id, since_s).between(0, resumed_s - 0.01)
            numbers = frame_numbers(before)
            kept_ids = {event["id"] for event in case.events()}
            yield Crash(
                acknowledged=len(load.acknowledged),
                events_lost=len(set(load.acknowledged) - kept_ids),
                samples_lost_s=((sent - 1 - numbers[-1]) % 1_000_000) / RATE_HZ,
                missing_before_the_end=int((np.diff(numbers) % 1_000_000 != 1).sum()),
                resumed_after_s=resumed_after_s,
                gap_marked=_gap_marked(case, before.time_s[-1], resumed_s),
            )
            since_s = resumed_s - 0.01


def _resumed_at(case, since_s):
    log = case.call("GET", "/recording")["log"]
    times_s = [note["time_s"] for note in log if note["state"] == "resumed"]
    return times_s[-1] if times_s and times_s[-1] > since_s + 0.1 else None


def _gap_marked(case, start_s, end_s):
    middle_s = (start_s + end_s) / 2

    def marked():
        spans = case.results()["tests"][0]["unusable"]
        return any(s["reason"] == "gap" and s["start_s"] < middle_s < s["end_s"] for s in spans)

    with suppress(AssertionError):
        return eventually(marked, 20)
    return False
