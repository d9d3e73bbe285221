"""Which events of an append-only log are in force.

An event with `supersedes` replaces its target, and a `retract` removes it. An `undo` makes its
target count as never entered, so undoing a correction brings the original back.
"""

from collections.abc import Sequence
from uuid import UUID

from stillhand.protocol.events import Event


def standing(log: Sequence[Event]) -> list[Event]:
    """The log without what was undone or replaced since. Retractions and undos stay."""
    undone: set[UUID | None] = set()
    replaced: set[UUID | None] = set()
    kept = []
    for event in reversed(log):
        if event.id in undone:
            continue
        if event.supersedes:
            (undone if event.kind == "undo" else replaced).add(event.supersedes)
        if event.id not in replaced:
            kept.append(event)
    return kept[::-1]


def original_ids(log: Sequence[Event]) -> dict[UUID, UUID]:
    """For each event, the first entry of its chain of corrections."""
    originals: dict[UUID, UUID] = {}
    for event in log:
        originals[event.id] = originals.get(event.supersedes or event.id, event.id)
    return originals


def in_force(log: Sequence[Event]) -> list[Event]:
    """The events that results rest on, by time. A correction keeps its original's turn in a tie."""
    turns = {event.id: turn for turn, event in enumerate(log)}
    originals = original_ids(log)
    events = [event for event in standing(log) if event.kind not in ("retract", "undo")]
    return sorted(events, key=lambda event: (event.time_s, turns[originals[event.id]]))
