import numpy as np
import pytest

from stillhand.tremor.measures import improvement, measure
from stillhand.tremor.samples import Samples
from stillhand.tremor.series import WindowSeries
from stillhand.tremor.windows import WindowSettings, measure_windows
from tests.support.scripted import Script, during, without


def sine(remaining=1.0, rate_hz=400, frequency_hz=5, seconds=10):
    return Script(rate_hz, frequency_hz).wait(seconds, remaining).samples()


def window(samples, start_s=4.0):
    return measure_windows(samples, [start_s], WindowSettings())[0]


@pytest.mark.parametrize("method", ["magnitude", "triaxial"])
def test_the_methods_check_values(method):
    full, half = window(sine()).by(method), window(sine(0.5)).by(method)
    assert full.sd_g == pytest.approx(0.2037, abs=1e-4)
    assert full.frequency_hz == 5
    assert full.energy_g2 == pytest.approx(799 * 0.2037**2, rel=2e-3)
    assert full.spectral_amplitude_g == pytest.approx(400 * 0.2037 * np.sqrt(2), rel=2e-3)
    assert improvement(full, half) == pytest.approx(58.3, abs=0.1)
    assert improvement(half, full) == pytest.approx(-166.7, abs=0.2)


def test_padding_keeps_a_drifting_frequency_from_reading_as_improvement():
    before, after = window(sine()), window(sine(frequency_hz=5.25))
    assert improvement(before.magnitude, after.magnitude) == pytest.approx(12.6, abs=0.5)
    assert improvement(before.triaxial, after.triaxial) == pytest.approx(0.6, abs=0.5)


def test_entropy_of_an_even_spread_and_of_two_values():
    rows = np.array([np.linspace(0, 1, 320), np.tile([0.0, 1.0], 160)])[:, None]
    assert [row.entropy_bits for row in measure(rows, 100)] == pytest.approx([5, 1])


def test_no_improvement_is_claimed_over_a_motionless_baseline():
    [still] = measure(np.zeros((1, 1, 200)), 100)
    assert improvement(still, still) is None


def test_a_window_depends_on_its_context_and_on_nothing_else():
    samples = sine()
    assert window(samples.between(3, 6.25)) == window(samples)
    assert window(samples.between(3.1, 6.25)) != window(samples)
    assert window(samples.between(3, 6.2)) != window(samples)


@pytest.mark.parametrize("rate_hz", [100, 400])
@pytest.mark.parametrize("start_s", [3.999, 4.899, 5.949])
def test_holes_up_to_50_ms_are_bridged(rate_hz, start_s):
    whole = sine(rate_hz=rate_hz)
    bridged = window(without(whole, start_s, start_s + 0.05))
    assert abs(improvement(window(whole).triaxial, bridged.triaxial)) < 3


def test_more_than_50_ms_missing_is_a_gap_in_one_piece_or_several():
    assert window(without(sine(), 5, 5.06)).fault == "gap"
    assert window(without(without(sine(), 4.5, 4.53), 5.5, 5.53)).fault == "gap"
    assert window(sine().between(0, 5.9)).fault == "gap"


def test_context_ends_at_a_gap():
    samples = sine()
    assert window(without(samples, 3.2, 3.7)) == window(samples.between(3.7, 10))


@pytest.mark.parametrize("from_s", [0, 4.1, 5, 5.75])
def test_a_sensor_that_sticks_for_all_or_part_of_a_window_is_frozen(from_s):
    samples = sine()
    samples.acc_g[during(samples, from_s, 10)] = [0, 0, 1.1]
    assert (window(samples).fault, window(samples).triaxial) == ("frozen", None)


def test_a_coarse_sensor_on_a_still_hand_is_not_frozen():
    acc_g = np.tile([0, 0, 1.0], (1000, 1))
    acc_g[::70, 0] += 1 / 102.4
    assert window(Samples.of(np.arange(1000) / 100, acc_g)).fault is None


def test_only_a_clipped_sample_inside_the_window_counts():
    samples = sine()
    samples.clipped[during(samples, 3.9, 4)] = True
    assert window(samples).fault is None
    samples.clipped[2000] = True
    assert window(samples).fault == "clipped"


@pytest.mark.parametrize("rate_hz", [25, 1000 / 11, 400])
@pytest.mark.parametrize("start_s", [1, 1.0037, 0.1 + 0.2])
def test_a_period_of_one_window_always_has_one(rate_hz, start_s):
    series = WindowSeries(sine(rate_hz=rate_hz), WindowSettings())
    assert [found.fault for found in series.within(start_s, start_s + 2)] == [None]
    assert series.within(start_s, start_s + 1.99) == []


def test_overlapping_windows():
    series = WindowSeries(sine(), WindowSettings(window_s=4, overlap=0.5))
    assert [found.start_s for found in series.within(1, 9.5)] == [1, 3, 5]


def test_windows_start_at_a_periods_first_sample():
    series = WindowSeries(without(sine(), 1, 4.5), WindowSettings())
    found = [(item.start_s, item.fault) for item in series.within(2, 9)]
    assert found == [(2, "gap"), (4.5, None), (6.5, None)]


def test_a_silence_of_years_is_one_gap():
    windows = WindowSeries(sine(), WindowSettings()).within(0, 1e9)
    assert [found.fault for found in windows] == [None] * 5 + ["gap"]


def test_a_live_window_waits_for_its_context_but_not_for_ever():
    series = WindowSeries(sine(seconds=4.1), WindowSettings())
    assert [found.fault for found in series.within(0, 4.2, now_s=4.2)] == [None]
    assert [found.fault for found in series.within(0, 8, now_s=8)] == [None, None, "gap"]
    assert list(series.settled) == [0]
