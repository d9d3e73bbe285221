import numpy as np
import pytest

from stillhand.errors import InvalidInputError
from stillhand.protocol.signal_view import SPECTROGRAM_COLUMNS, TRACE_COLUMNS, view_signal
from stillhand.tremor.samples import Samples
from tests.support.stored_cases import changed_profile

PROFILE = changed_profile()


def sine(duration_s, axis=2):
    time_s = np.arange(duration_s * 400) / 400
    acc_g = np.tile([0.0, 0.0, 1.0], (len(time_s), 1))
    acc_g[:, axis] += 0.3 * np.sin(2 * np.pi * 5 * time_s)
    return Samples.of(time_s, acc_g)


def test_a_short_span_is_the_samples_themselves_and_filters_as_the_method_does():
    samples = sine(10)
    view = view_signal(samples, (4, 6), PROFILE)
    assert view.raw.channels_g["z"] == pytest.approx(samples.between(4, 6).acc_g[:, 2], abs=1e-5)
    assert np.std(view.filtered.channels_g["z"], ddof=1) == pytest.approx(0.2037, abs=2e-4)
    picture = view.spectrogram
    assert {picture.frequency_hz[np.argmax(column)] for column in picture.power_db} == {5}


def test_the_magnitude_method_shows_its_own_signal():
    view = view_signal(sine(10, axis=0), (4, 6), PROFILE.with_signal(method="magnitude"))
    assert list(view.filtered.channels_g) == ["magnitude"]
    # Across gravity, the magnitude sees twice the frequency.
    assert view.spectrogram.frequency_hz[np.argmax(view.spectrogram.power_db[5])] == 10


def test_the_longest_span_is_bounded_and_keeps_a_single_spike():
    samples = sine(600)
    samples.acc_g[123_457, 0] = 2
    view = view_signal(samples, (0, 600), PROFILE)
    assert len(view.raw.time_s) <= 2 * TRACE_COLUMNS
    assert len(view.spectrogram.time_s) <= SPECTROGRAM_COLUMNS
    assert max(view.raw.channels_g["x"]) == 2
    assert view.raw.time_s[np.argmax(view.raw.channels_g["x"])] == pytest.approx(308.6, abs=0.6)


def test_a_sensor_that_keeps_dropping_out_is_bounded_too():
    samples = sine(600)
    view = view_signal(samples[samples.time_s % 0.2 < 0.05], (0, 600), PROFILE)
    assert len(view.raw.time_s) <= 4 * TRACE_COLUMNS


@pytest.mark.parametrize("span_s", [(9, 14), (0, 60)])
def test_a_gap_is_drawn_as_nothing(span_s):
    samples = sine(60)
    view = view_signal(samples[(samples.time_s < 10) | (samples.time_s >= 13)], span_s, PROFILE)
    for trace in (view.raw, view.filtered):
        points = zip(trace.time_s, trace.channels_g["z"], strict=True)
        assert [g for time_s, g in points if 10 <= time_s < 13] == [None]
        assert trace.time_s == sorted(trace.time_s)
    columns = zip(view.spectrogram.time_s, view.spectrogram.power_db, strict=True)
    assert {column is None for time_s, column in columns if 10 < time_s < 13} == {True}


def test_a_span_with_no_samples_is_empty():
    view = view_signal(sine(5), (100, 110), PROFILE)
    assert (view.raw.time_s, view.filtered.time_s, view.spectrogram) == ([], [], None)


@pytest.mark.parametrize("span_s", [(0, 601), (5, 5), (5, 1)])
def test_a_span_out_of_bounds_is_refused(span_s):
    with pytest.raises(InvalidInputError, match="600 s"):
        view_signal(sine(1), span_s, PROFILE)
