"""The two filters of the method. Time runs along the last axis."""

from functools import lru_cache

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.signal import butter, lfilter

from stillhand.tremor.samples import FloatArray


def smoothness(cutoff_hz: float, rate_hz: float) -> float:
    """The λ for which detrending passes half the power at `cutoff_hz`."""
    gain = 1 / np.sqrt(2)
    return float(np.sqrt(gain / (1 - gain)) / (2 - 2 * np.cos(2 * np.pi * cutoff_hz / rate_hz)))


@lru_cache(maxsize=64)
def _trend_factor(length: int, cutoff_hz: float, rate_hz: float) -> FloatArray:
    """Cholesky factor of I + λ² D₂ᵀD₂, as lower bands."""
    rows = np.ones(length - 2)
    bands = np.zeros((3, length))
    bands[0] = np.convolve(rows, [1, 4, 1])
    bands[1, :-1] = np.convolve(rows, [-2, -2])
    bands[2, :-2] = rows
    bands *= smoothness(cutoff_hz, rate_hz) ** 2
    bands[0] += 1
    return np.asarray(cholesky_banded(bands, lower=True), dtype=np.float64)


def trend(signal: FloatArray, cutoff_hz: float, rate_hz: float) -> FloatArray:
    """The smoothness-priors trend: what lies below `cutoff_hz`, without phase shift."""
    length = signal.shape[-1]
    factor = _trend_factor(length, cutoff_hz, rate_hz)
    solved = cho_solve_banded((factor, True), signal.reshape(-1, length).T, check_finite=False)
    return np.asarray(solved, dtype=np.float64).T.reshape(signal.shape)


@lru_cache(maxsize=64)
def _butterworth(cutoff_hz: float, rate_hz: float) -> tuple[FloatArray, FloatArray]:
    numerator, denominator = butter(2, cutoff_hz, fs=rate_hz)
    return numerator, denominator


def low_pass(signal: FloatArray, cutoff_hz: float, rate_hz: float) -> FloatArray:
    """Second-order Butterworth, one forward pass. A slow sensor has nothing above the cutoff."""
    if cutoff_hz >= rate_hz / 2:
        return signal
    return np.asarray(lfilter(*_butterworth(cutoff_hz, rate_hz), signal), dtype=np.float64)


def tremor_band(
    signal: FloatArray, detrend_hz: float, low_pass_hz: float, rate_hz: float
) -> FloatArray:
    return low_pass(signal - trend(signal, detrend_hz, rate_hz), low_pass_hz, rate_hz)
