import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stillhand.acquisition.clock import SampleClock
from stillhand.sensors.base import Reading
from stillhand.tremor.samples import Samples


class Run:
    """Feeds a clock samples that carry their own number, so each can be traced."""

    def __init__(self, modulus=None, start_s=0.0):
        self.clock = SampleClock(start_s, modulus)
        self._kept, self._shown = [], []
        self.held_s = []

    def deliver(self, numbers, arrivals_s, counters=None):
        """Samples with the same arrival time come in one reading."""
        acc_g = np.column_stack([numbers, numbers, numbers]).astype(float)
        clipped = np.zeros(len(numbers), bool)
        edges = np.r_[0, np.flatnonzero(np.diff(arrivals_s)) + 1, len(numbers)].tolist()
        for rows in map(slice, edges, edges[1:]):
            now_s = float(arrivals_s[rows.start])
            counter = None if counters is None else counters[rows]
            reading = Reading(0, acc_g[rows], clipped[rows], counter=counter)
            self._shown.append(self.clock.feed(reading, now_s))
            if kept := self.clock.take(now_s):
                self._kept.append(kept)
                self.held_s.append(now_s - kept.time_s[0])
        return self

    def finish(self):
        self.clock.interrupt()
        if kept := self.clock.take(0):
            self._kept.append(kept)
        kept, shown = Samples.join(self._kept), Samples.join(self._shown)
        assert (np.diff(kept.time_s) > 0).all()
        assert (np.diff(shown.time_s) > 0).all()
        self.time_s, self.numbers = kept.time_s, kept.acc_g[:, 0].astype(int)
        return self

    def worst_error_s(self, true_s):
        return np.abs(self.time_s - true_s[self.numbers]).max()

    @property
    def holes(self):
        """The number of the sample after each hole."""
        steps_s = np.diff(self.time_s)
        return self.numbers[1:][steps_s > 1.5 * np.median(steps_s)].tolist()


def taken(rate_hz, duration_s):
    numbers = np.arange(round(rate_hz * duration_s))
    return numbers, 1 + numbers / rate_hz


def delivered(true_s, every_s=0.006, seed=0):
    """Polled about every `every_s`, with a millisecond or two of transport."""
    rng = np.random.default_rng(seed)
    polls_s = np.cumsum(every_s * rng.uniform(0.7, 1.0, int((true_s[-1] + 2) / every_s / 0.7)))
    return polls_s[polls_s.searchsorted(true_s + 0.001)]


def stalled(arrivals_s, start_s, duration_s, speed=4.0):
    """Nothing arrives for a while; then the backlog drains at `speed` times real time."""
    draining_s = start_s + duration_s + (arrivals_s - start_s) / speed
    return np.where(arrivals_s >= start_s, np.maximum(arrivals_s, draining_s), arrivals_s)


@pytest.mark.parametrize("rate_hz", [50, 1000 / 11, 100, 400.4])
@pytest.mark.parametrize("every_s", [0.006, 0.055, 0.5])
def test_the_rate_is_measured_and_bursts_move_nothing(rate_hz, every_s):
    numbers, true_s = taken(rate_hz, 30)
    run = Run().deliver(numbers, delivered(true_s, every_s))
    assert run.clock.rate_hz == pytest.approx(rate_hz, rel=1e-3)
    run.finish()
    assert run.numbers.tolist() == numbers.tolist()
    assert run.holes == []
    assert run.worst_error_s(true_s) < 0.025


def test_nothing_is_held_back_once_the_rate_is_known():
    numbers, true_s = taken(400, 10)
    run = Run().deliver(numbers, delivered(true_s))
    assert run.held_s[0] < 1.1
    assert max(run.held_s[1:]) < 0.01


@pytest.mark.parametrize("with_counter", [False, True])
@pytest.mark.parametrize("stall_s", [0.1, 0.5, 5.0])
@pytest.mark.parametrize("start_s", [1.4, 10.0])
def test_late_samples_leave_no_hole(start_s, stall_s, with_counter):
    numbers, true_s = taken(100, 20)
    arrivals_s = stalled(delivered(true_s), start_s, stall_s, speed=4 if start_s > 2 else 50)
    run = Run().deliver(numbers, arrivals_s, numbers if with_counter else None).finish()
    assert len(run.numbers) == len(numbers)
    assert run.holes == []
    assert run.worst_error_s(true_s) < 0.02


@pytest.mark.parametrize("lost", [6, 30, 500])
@pytest.mark.parametrize("first_lost", [40, 150, 1000])
def test_lost_samples_leave_a_hole_without_a_counter(first_lost, lost):
    numbers, true_s = taken(100, 25)
    sent = np.delete(numbers, slice(first_lost, first_lost + lost))
    run = Run().deliver(sent, delivered(true_s)[sent]).finish()
    assert run.numbers.tolist() == sent.tolist()
    assert run.holes == [first_lost + lost]
    assert run.worst_error_s(true_s) < 0.02


def test_a_counter_shows_a_single_lost_sample_even_at_its_wrap():
    numbers, true_s = taken(400, 10)
    sent = np.delete(numbers, [1024, 3000])
    run = Run(modulus=1024).deliver(sent, delivered(true_s)[sent], sent % 1024).finish()
    assert run.holes == [1025, 3001]
    assert run.worst_error_s(true_s) < 0.005


@pytest.mark.parametrize("modulus", [None, 65536])
@pytest.mark.parametrize("restart_at", [0, 30_000])
def test_a_reset_counter_moves_nothing(modulus, restart_at):
    numbers, true_s = taken(400, 12)
    sent = np.delete(numbers, slice(2000, 2040))
    counters = np.where(sent < 2000, sent, sent - 2040 + restart_at)
    run = Run(modulus).deliver(sent, delivered(true_s)[sent], counters).finish()
    assert run.numbers.tolist() == sent.tolist()
    assert run.holes == [2040]
    assert run.worst_error_s(true_s) < 0.005


def test_a_backlog_from_before_the_start_is_left_out():
    numbers, true_s = taken(100, 10)
    run = Run(start_s=3.0).deliver(numbers, np.maximum(delivered(true_s), 3.01)).finish()
    assert 3.0 < run.time_s[0] < 3.02
    assert run.worst_error_s(true_s) < 0.01


@pytest.mark.parametrize("seed", range(5))
def test_a_sender_that_paces_itself_by_sleeping_loses_nothing(seed):
    true_s = 1 + np.cumsum(0.011 + np.random.default_rng(seed).exponential(0.001, 4000))
    run = Run().deliver(np.arange(4000), delivered(true_s)).finish()
    assert len(run.numbers) == 4000
    assert run.holes == []
    assert run.worst_error_s(true_s) < 0.08


def test_regular_dropouts_are_holes_and_not_a_slower_rate():
    numbers, true_s = taken(100, 20)
    sent = numbers[numbers % 100 < 80]
    run = Run().deliver(sent, delivered(true_s)[sent]).finish()
    assert run.holes == list(range(100, 2000, 100))
    assert run.worst_error_s(true_s) < 0.01


@pytest.mark.parametrize("seed", range(3))
def test_a_link_whose_delay_keeps_changing_leaves_no_hole(seed):
    numbers, true_s = taken(90, 60)
    delays_s = np.random.default_rng(seed).uniform(0, 0.2, len(numbers) // 5)
    arrivals_s = np.maximum.accumulate(true_s[4::5] + delays_s).repeat(5)
    run = Run().deliver(numbers, arrivals_s).finish()
    assert len(run.numbers) == len(numbers)
    assert run.holes == []


@given(
    st.lists(st.tuples(st.integers(1, 60), st.floats(1e-5, 3), st.integers(-3, 99)), max_size=80),
    st.booleans(),
)
def test_times_rise_whatever_arrives_whenever(deliveries, with_counter):
    run, number, counter, now_s = Run(modulus=256), 0, 0, 0.0
    for count, wait_s, jump in deliveries:
        number, counter, now_s = number + count, counter + count + jump, now_s + wait_s
        rows = np.arange(-count, 0)
        counters = (counter + rows) % 256 if with_counter else None
        run.deliver(number + rows, np.full(count, now_s), counters)
    assert (np.diff(run.finish().numbers) > 0).all()


@pytest.mark.parametrize("new_rate_hz", [75, 88, 110])
def test_a_change_of_rate_is_followed(new_rate_hz):
    true_s = 1 + np.cumsum(np.r_[np.full(1800, 1 / 90), np.full(3000, 1 / new_rate_hz)])
    run = Run().deliver(np.arange(4800), delivered(true_s))
    assert run.clock.rate_hz == pytest.approx(new_rate_hz, rel=0.01)
    run.finish()
    assert len(run.numbers) == 4800
    assert abs(run.time_s[-1] - true_s[-1]) < 0.04


@pytest.mark.parametrize("with_counter", [False, True])
def test_four_hours_with_a_fast_sensor_bursts_and_two_unpluggings(with_counter):
    rng = np.random.default_rng(1)
    numbers, true_s = taken(400 * 1.001, 4 * 3600)
    arrivals_s = delivered(true_s, every_s=0.5)
    for start_s in rng.uniform(10, 14_000, 200):
        rows = slice(*arrivals_s.searchsorted([start_s, start_s + 0.5]))
        arrivals_s[rows] = start_s + 0.5
    run = Run(modulus=65536)
    for start_s, end_s in [(0, 4000), (4012, 9000), (9300, 15_000)]:
        sent = numbers[(true_s >= start_s) & (true_s < end_s)]
        counters = (sent - sent[0]) % 65536 if with_counter else None
        run.deliver(sent, arrivals_s[sent], counters).clock.interrupt()
    run.finish()
    marker_s = 14_390.0
    marked = run.numbers[run.time_s.searchsorted(marker_s)]
    assert abs(true_s[marked] - marker_s) < 0.005
    assert len(run.holes) == 2
    assert run.worst_error_s(true_s) < 0.05
