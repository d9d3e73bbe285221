"""The edges that a case knows of, as trains to match."""

from collections.abc import Sequence
from itertools import groupby

from stillhand.protocol.timeline import Timeline
from stillhand.sync.lines import Train
from stillhand.sync.pulses import Outcome, Pulse
from stillhand.sync.record import Change, direction_of

# Some stimulators fall silent while their amplitude is changed.
_SHORTEST_PAUSE_S = 3.0


def logged_trains(pulses: Sequence[Pulse], outcome: Outcome) -> list[Train]:
    """One train for each setting of the case clock."""
    timed = [pulse for pulse in pulses if pulse.outcome == outcome and pulse.time_s is not None]
    runs = [list(run) for _, run in groupby(timed, lambda pulse: pulse.clock_set_s)]
    return [Train.of([p.time_s for p in run], moment=[p.signal for p in run]) for run in runs]


def entered_changes(timeline: Timeline) -> list[Change]:
    changes = []
    for test in timeline.tests:
        before_ma = 0.0
        for period in test.periods:
            if period.amplitude_ma != before_ma:
                changes.append(Change(period.start_s, direction_of(before_ma, period.amplitude_ma)))
            before_ma = period.amplitude_ma
        if before_ma and (end_s := test.periods[-1].end_s) is not None:
            changes.append(Change(end_s, "off"))
    return changes


def on_and_off(changes: list[Change]) -> Train:
    kept: list[Change] = []
    for change in changes:
        resumes = kept and kept[-1].direction == "off" and change.direction == "on"
        if resumes and change.time_s - kept[-1].time_s < _SHORTEST_PAUSE_S:
            kept.pop()
        elif change.direction in ("on", "off"):
            kept.append(change)
    return Train.of([c.time_s for c in kept], kind=[c.direction == "off" for c in kept])
