import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stillhand.sensors.teensy import TeensyParser
from tests.support.listening import Listening
from tests.support.parsing import in_chunks, quick
from tests.support.teensy import FakeTeensy, teensy_frames

MOTION_G = np.random.default_rng(0).integers(-300, 300, (12, 6)) / 102.4
FRAMES = teensy_frames(MOTION_G[:, :3], MOTION_G[:, 3:])


def parse(*chunks):
    parser = TeensyParser()
    readings = [reading for chunk in chunks for reading in parser.feed(chunk)]
    return [
        row
        for first, second in zip(readings[::2], readings[1::2], strict=True)
        for row in np.hstack([first.acc_g, second.acc_g]).tolist()
    ]


def test_a_frame_holds_both_sensors_in_g():
    first, second = TeensyParser().feed(b"1512,1410,1614,2023,1512,1512!")
    assert first.acc_g[0] == pytest.approx([0, -0.996, 0.996], abs=1e-3)
    assert (first.clipped[0], second.clipped[0]) == (False, True)


@quick
@given(st.integers(1, 70))
def test_chunk_sizes_change_nothing(size):
    data = b"".join(FRAMES)
    assert parse(*in_chunks(data, size)) == MOTION_G.tolist()


@quick
@given(st.integers(0, 300), st.integers(0, 29), st.binary(max_size=40))
def test_lost_bytes_and_garbage_give_no_wrong_sample(at, lost, garbage):
    data = b"".join(FRAMES)
    garbage = garbage.translate(None, b"0123456789,!")
    rows = parse(data[:at] + garbage + data[at + lost :])
    assert all(row in MOTION_G.tolist() for row in rows)
    assert len(rows) >= len(FRAMES) - 2


def test_a_damaged_frame_is_counted_as_lost():
    readings = TeensyParser().feed(FRAMES[0] + b"9" + FRAMES[1][1:] + FRAMES[2])
    assert [reading.lost_before for reading in readings] == [0, 0, 1, 1]


def test_endless_garbage_is_not_kept():
    parser = TeensyParser()
    parser.feed(b"x" * 100_000)
    assert len(parser._unfinished) < 100


@pytest.mark.parametrize("burst_s", [0, 0.5])
def test_every_frame_of_both_sensors_is_kept_at_the_measured_rate(burst_s):
    ramp_g = np.repeat(np.arange(-150, 150)[:, None] / 102.4, 3, axis=1)
    with FakeTeensy() as teensy, Listening(teensy.spec) as heard:
        heard.wait_for_state("silent", "sends nothing")
        teensy.play(ramp_g, -ramp_g, burst_s=burst_s)
        teensy.wait_until_sent()
        heard.wait_for_state("silent")
    assert heard.kept(0).acc_g == pytest.approx(ramp_g)
    assert heard.kept(1).acc_g == pytest.approx(-ramp_g)
    assert heard.shown(0).acc_g == pytest.approx(ramp_g)
    assert heard.kept(0).rate_hz == pytest.approx(90.9, rel=0.05)
