import time

import numpy as np
import pytest

from stillhand.sensors.replay import ReplaySensor
from stillhand.tremor.samples import Samples
from tests.support.listening import Listening


def test_a_replay_keeps_its_own_times_and_gaps_and_then_ends():
    time_s = 50 + np.r_[0:30, 70:100] / 100
    acc_g = np.random.default_rng(0).normal(size=(60, 3))
    recording = Samples.of(time_s, acc_g, gyro_dps=-acc_g)
    with Listening(ReplaySensor(recording)) as heard:
        heard.wait_for_state("ended")
        kept = heard.kept()
        assert heard.started_s <= kept.time_s[0] < kept.time_s[-1] <= time.monotonic()
    assert kept.time_s - kept.time_s[0] == pytest.approx(time_s - 50)
    assert (kept.acc_g == recording.acc_g).all()
    assert (kept.gyro_dps == recording.gyro_dps).all()
