"""The two filters of the method. Time runs along the last axis."""

from functools import lru_cache

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.linalg.lapack import dtbtrs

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


def low_pass(signal: FloatArray, cutoff_hz: float, rate_hz: float) -> FloatArray:
    """Second-order Butterworth, one forward pass. A slow sensor has nothing above the cutoff.

    The recursion is a banded triangular system. scipy.signal gives the same, but importing it
    would cost a recording server 45 MB.
    """
    if cutoff_hz >= rate_hz / 2:
        return signal
    warped = np.tan(np.pi * cutoff_hz / rate_hz)
    damping, length = np.sqrt(2) * warped, signal.shape[-1]
    feedback = np.array([1 + damping + warped**2, 2 * (warped**2 - 1), 1 - damping + warped**2])
    bands = np.tile(feedback / feedback[0], (length, 1)).T
    scaled = signal.reshape(-1, length) * (warped**2 / feedback[0])
    # The numerator is (1, 2, 1): two running sums of neighbours.
    for _ in range(2):
        scaled[:, 1:] = scaled[:, 1:] + scaled[:, :-1]
    solved, _ = dtbtrs(bands, scaled.T, uplo="L", diag="U", overwrite_b=True)
    return np.asarray(solved, dtype=np.float64).T.reshape(signal.shape)


def tremor_band(
    signal: FloatArray, detrend_hz: float, low_pass_hz: float, rate_hz: float
) -> FloatArray:
    return low_pass(signal - trend(signal, detrend_hz, rate_hz), low_pass_hz, rate_hz)
