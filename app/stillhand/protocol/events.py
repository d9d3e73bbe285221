"""Events: what the team enters. They are only ever appended; a correction is one more event."""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated, Any, Literal, Self
from uuid import NAMESPACE_OID, UUID, uuid5

from pydantic import Field, ValidationInfo, field_validator, model_validator

from stillhand.protocol.anatomy import Hemisphere, Limb, Trajectory
from stillhand.protocol.validation import Exact, Storable, Strict, validated

MAX_TEXT_LENGTH = 10_000
MAX_TIME_S = 1e9

Kind = Literal[
    "position",
    "baseline",
    "amplitude",
    "rating",
    "side_effect",
    "stop",
    "marker",
    "note",
    "exclude",
    "restore",
    "implant",
    "retract",
    "undo",
]
Time = Annotated[float, Field(ge=0, le=MAX_TIME_S)]
Depth = Annotated[Exact, Field(ge=-50, le=50)]

_PLACE = ("hemisphere", "trajectory", "depth_mm")
# Per kind: the fields it needs, and the ones it may have. Any kind may carry `text`.
_FIELDS: dict[Kind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "position": (_PLACE, ("limb",)),
    "baseline": ((), ()),
    "amplitude": (("amplitude_ma",), ()),
    "rating": (("rating",), ("amplitude_ma",)),
    "side_effect": (("effect",), ("transient", "amplitude_ma")),
    "stop": ((), ()),
    "marker": ((), ()),
    "note": (("text",), ()),
    "exclude": (("end_s",), ()),
    "restore": (("end_s",), ()),
    "implant": (_PLACE, ("contact",)),
    "retract": (("supersedes",), ()),
    "undo": (("supersedes",), ()),
}
_KIND_FIELDS = {name for groups in _FIELDS.values() for group in groups for name in group}


class Entry(Strict):
    """An event as a client sends it. The server fills in `id` and `time_s` where absent."""

    id: UUID | None = None
    kind: Kind
    time_s: Time | None = None
    hemisphere: Hemisphere | None = None
    trajectory: Trajectory | None = None
    depth_mm: Depth | None = None
    limb: Limb | None = None
    amplitude_ma: Annotated[Exact, Field(ge=0)] | None = None
    rating: Annotated[str, Field(max_length=20), Storable] | None = None
    effect: Annotated[str, Field(max_length=200), Storable] | None = None
    transient: bool | None = None
    text: Annotated[str, Field(max_length=MAX_TEXT_LENGTH), Storable] | None = None
    end_s: Time | None = None
    contact: Annotated[str, Field(max_length=40), Storable] | None = None
    supersedes: UUID | None = None

    @field_validator("kind", "hemisphere", "trajectory", "limb", mode="before")
    @classmethod
    def _any_case(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return "_".join(value.lower().replace("-", " ").split()) or None

    @field_validator("rating", "effect", "contact", mode="before")
    @classmethod
    def _trimmed_text(cls, value: Any) -> Any:
        if type(value) in (int, float):
            return str(value)
        return value.strip() or None if isinstance(value, str) else value

    @field_validator("transient")
    @classmethod
    def _unticked_is_absent(cls, value: bool | None, info: ValidationInfo) -> bool | None:
        return value if value or info.data.get("kind") == "side_effect" else None

    @field_validator(
        "id",
        "time_s",
        "depth_mm",
        "amplitude_ma",
        "transient",
        "text",
        "end_s",
        "supersedes",
        mode="before",
    )
    @classmethod
    def _blank_is_absent(cls, value: Any) -> Any:
        return None if isinstance(value, str) and not value.strip() else value

    @field_validator("time_s", "depth_mm", "amplitude_ma", "end_s", mode="before")
    @classmethod
    def _no_booleans(cls, value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError("True or false was given where a number belongs. Give the number.")
        return value

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        needed, optional = _FIELDS[self.kind]
        if missing := [name for name in needed if getattr(self, name) is None]:
            raise ValueError(f"An event of kind '{self.kind}' needs {', '.join(missing)}. Add it.")
        foreign = _KIND_FIELDS - {*needed, *optional, "text", "supersedes"}
        if extra := sorted(name for name in foreign if getattr(self, name) is not None):
            raise ValueError(
                f"An event of kind '{self.kind}' takes no {', '.join(extra)}. "
                "Leave it out, or enter it as an event of its own."
            )
        if self.end_s is not None and self.time_s is not None and self.end_s <= self.time_s:
            raise ValueError("The span ends before it starts. Give an end_s after its time_s.")
        return self


class Event(Entry):
    """An entry on record, with its time on the case's sample clock."""

    id: UUID
    time_s: Time
    author: Annotated[str, Field(max_length=200), Storable] | None = None
    entered_at: datetime | None = None


def parse_event(fields: Mapping[str, object], row: int = 0) -> Event:
    """One row of an events file. A row with no id gets the same one each time it is read."""
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    return validated(Event, {"id": uuid5(NAMESPACE_OID, f"{row} {given.get('kind')}"), **given})
