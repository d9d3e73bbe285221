"""Which windows can be believed. Missing or doubtful data must never read as improvement."""

from collections.abc import Sequence
from dataclasses import dataclass

from stillhand.protocol.events import Event
from stillhand.protocol.profile import Limits
from stillhand.protocol.results import Unusable, UnusableSpan
from stillhand.tremor.samples import TIME_TOLERANCE_S
from stillhand.tremor.windows import Window

# A span drawn by hand along a window's edge should not spill into its neighbour.
_EDGE_S = 0.01


@dataclass(frozen=True, slots=True)
class Judged:
    window: Window
    unusable: Unusable | None


def judge(window: Window, limits: Limits, span_marks: Sequence[Event]) -> Judged:
    return Judged(window, why_unusable(window, limits, span_marks))


def why_unusable(window: Window, limits: Limits, span_marks: Sequence[Event]) -> Unusable | None:
    """An exclusion takes every window it touches; a restoration, those whose middle it covers."""
    if window.fault in ("gap", "frozen"):
        return window.fault
    for mark in reversed(span_marks):
        end_s = mark.end_s or mark.time_s
        if mark.kind == "restore":
            if mark.time_s <= (window.start_s + window.end_s) / 2 <= end_s:
                return None
        elif mark.time_s < window.end_s - _EDGE_S and end_s > window.start_s + _EDGE_S:
            return "excluded"
    if window.fault:
        return window.fault
    slow_sd_g = window.slow_sd_g
    moved = slow_sd_g > limits.movement_sd_g and slow_sd_g > limits.movement_share * window.raw_sd_g
    return "movement" if moved else None


def usable(windows: Sequence[Judged]) -> list[Window]:
    return [judged.window for judged in windows if judged.unusable is None]


def unusable_spans(windows: Sequence[Judged]) -> list[UnusableSpan]:
    """Neighbours that are unusable for one reason, joined."""
    spans: list[tuple[float, float, Unusable]] = []
    for judged in windows:
        if reason := judged.unusable:
            start_s = judged.window.start_s
            if spans and spans[-1][2] == reason and start_s <= spans[-1][1] + TIME_TOLERANCE_S:
                start_s = spans.pop()[0]
            spans.append((start_s, judged.window.end_s, reason))
    return [UnusableSpan(start_s=a, end_s=b, reason=reason) for a, b, reason in spans]
