"""Where a case stands after its last event."""

from collections.abc import Sequence
from typing import Literal
from uuid import UUID

from stillhand.protocol.anatomy import Hemisphere, Limb, Trajectory
from stillhand.protocol.events import Event
from stillhand.protocol.log import standing
from stillhand.protocol.results import Result
from stillhand.protocol.timeline import Timeline

# "positioned": no test here yet. "off": the wait for tremor to return.
Phase = Literal["no_position", "positioned", "baseline", "stimulation", "off", "ended"]


class TheatreState(Result):
    phase: Phase
    hemisphere: Hemisphere | None = None
    trajectory: Trajectory | None = None
    depth_mm: float | None = None
    limb: Limb | None = None
    test_id: UUID | None
    amplitude_ma: float
    period_start_s: float | None
    baseline_rating: str | None  # in force for this hemisphere
    undo_id: UUID | None  # the event that "undo" would take back
    void_ids: list[UUID]  # events that were corrected, retracted or undone


def theatre_state(log: Sequence[Event], timeline: Timeline) -> TheatreState:
    position, test, period = timeline.position, timeline.test, timeline.period
    kept = standing(log)
    kept_ids = {event.id for event in kept}
    return TheatreState(
        phase=_phase(timeline),
        **(vars(position) if position else {}),
        limb=timeline.limb,
        test_id=test.id if test else None,
        amplitude_ma=period.amplitude_ma if period else 0,
        period_start_s=period.start_s if period else None,
        baseline_rating=timeline.baseline_ratings.get(position.hemisphere) if position else None,
        undo_id=next((event.id for event in reversed(kept) if event.kind != "undo"), None),
        void_ids=[event.id for event in log if event.id not in kept_ids],
    )


def _phase(timeline: Timeline) -> Phase:
    if timeline.position is None:
        return "no_position"
    if timeline.test is None:
        return "positioned"
    if timeline.period is None:
        return "ended"
    if timeline.period.amplitude_ma > 0:
        return "stimulation"
    return "off" if timeline.test.stimulated else "baseline"
