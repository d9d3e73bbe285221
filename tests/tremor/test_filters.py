import numpy as np
import pytest
from scipy.signal import butter, lfilter

from stillhand.tremor.filters import low_pass, smoothness, trend


def gain(apply, frequency_hz, rate_hz):
    sine = np.sin(2 * np.pi * frequency_hz * np.arange(20 * rate_hz) / rate_hz)
    middle = slice(5 * rate_hz, 15 * rate_hz)
    return apply(sine)[middle].std() / sine[middle].std()


def test_smoothness_has_the_methods_values():
    assert smoothness(2, 400) == pytest.approx(1574.43, abs=0.01)
    assert smoothness(2, 100) == pytest.approx(98.52, abs=0.01)


@pytest.mark.parametrize("rate_hz", [50, 100, 400])
def test_both_cutoffs_pass_half_the_power(rate_hz):
    assert gain(lambda x: x - trend(x, 2, rate_hz), 2, rate_hz) == pytest.approx(0.7071, abs=1e-3)
    assert gain(lambda x: low_pass(x, 10, rate_hz), 10, rate_hz) == pytest.approx(0.7071, abs=1e-3)


def test_the_banded_solver_solves_the_full_system():
    signal = np.random.default_rng(1).normal(size=(2, 3, 60))
    second_differences = np.diff(np.eye(60), 2, axis=0)
    matrix = np.eye(60) + smoothness(2, 100) ** 2 * second_differences.T @ second_differences
    assert trend(signal, 2, 100) @ matrix == pytest.approx(signal, abs=1e-8)


def test_a_cutoff_beyond_a_slow_sensors_reach_leaves_the_signal():
    assert gain(lambda x: low_pass(x, 30, 50), 5, 50) == 1


@pytest.mark.parametrize(("cutoff_hz", "rate_hz"), [(10, 25), (10, 90.91), (30, 400), (10, 2000)])
def test_the_low_pass_is_scipys_butterworth(cutoff_hz, rate_hz):
    signal = np.random.default_rng(2).normal(size=(2, 4, 500))
    expected = lfilter(*butter(2, cutoff_hz, fs=rate_hz), signal)
    assert low_pass(signal, cutoff_hz, rate_hz) == pytest.approx(expected, abs=1e-10)
