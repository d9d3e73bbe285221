"""The tremor of a whole recording, whatever was entered during it."""

from collections.abc import Sequence
from statistics import median

from stillhand.protocol.events import Event
from stillhand.protocol.profile import Limits
from stillhand.protocol.results import Origin, RecordingResult, TremorResult
from stillhand.protocol.usability import judge, unusable_spans
from stillhand.tremor.series import WindowSeries


def summarise(
    series: WindowSeries | None,
    limits: Limits,
    span_marks: Sequence[Event],
    origin: Origin | None,
    now_s: float | None,
) -> tuple[RecordingResult, TremorResult]:
    if series is None or not (spans := series.source.spans):
        return RecordingResult(rate_hz=None, duration_s=0, origin=origin), TremorResult()
    start_s, end_s = spans[0][0], series.end_s
    windows = series.within(start_s, end_s, now_s)
    judged = [judge(window, limits, span_marks) for window in windows]
    measured = [window.triaxial for window in windows if window.triaxial]
    rates_hz = [window.rate_hz for window in windows if window.rate_hz]
    rate_hz = median(rates_hz) if rates_hz else series.source.between(end_s - 10, end_s).rate_hz
    # One long gap stands for all the windows that would have fitted in it.
    window_s, hop_s = series.settings.window_s, series.settings.hop_s
    counts = [1 + int((item.end_s - item.start_s - window_s) / hop_s + 1e-3) for item in windows]
    recording = RecordingResult(
        rate_hz=rate_hz and round(rate_hz, 2), duration_s=round(end_s - start_s, 3), origin=origin
    )
    tremor = TremorResult(
        sd_g=round(median(item.sd_g for item in measured), 6) if measured else None,
        frequency_hz=round(median(item.frequency_hz for item in measured), 3) if measured else None,
        windows=sum(counts),
        unusable_windows=sum(n for n, item in zip(counts, judged, strict=True) if item.unusable),
        unusable=unusable_spans(judged),
    )
    return recording, tremor
