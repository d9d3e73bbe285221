"""A reader with a listener that collects all it is told."""

import time
from collections import defaultdict

from stillhand.acquisition.reader import SensorReader
from stillhand.sensors.registry import make_sensor
from stillhand.tremor.samples import Samples


def wait_for(condition, timeout_s=60):
    deadline_s = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "The condition never came true."
        time.sleep(0.01)
    return result


class Listening:
    """The case clock is time.monotonic() itself."""

    def __init__(self, sensor):
        self.sensor = make_sensor(sensor) if isinstance(sensor, str) else sensor
        self.reader = SensorReader(self.sensor, time.monotonic, self)
        self._shown, self._kept = defaultdict(list), defaultdict(list)
        self.statuses = []

    def __enter__(self):
        self.started_s = time.monotonic()
        self.reader.start()
        return self

    def __exit__(self, *_):
        self.reader.stop()

    def show(self, channel, samples):
        self._shown[channel].append(samples)

    def keep(self, channel, samples):
        self._kept[channel].append(samples)

    def state_changed(self, status):
        self.statuses.append(status)

    def shown(self, channel=0):
        return Samples.join(list(self._shown[channel]))

    def kept(self, channel=0):
        return Samples.join(list(self._kept[channel]))

    def wait_for_state(self, state, saying=""):
        def reached():
            status = self.reader.status
            return status.state == state and saying in (status.message or "") and status

        return wait_for(reached)

    def wait_for_more(self, count, channel=0):
        goal = len(self.kept(channel)) + count
        wait_for(lambda: len(self.kept(channel)) >= goal)
