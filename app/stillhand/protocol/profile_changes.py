"""What differs between two versions of a profile."""

from typing import Any

from stillhand.protocol.profile import Profile
from stillhand.protocol.results import Result


class Change(Result):
    field: str  # as in the file: "current.step_ma"
    before: Any
    after: Any


def changes_between(before: Profile, after: Profile) -> list[Change]:
    old, new = by_field(before), by_field(after)
    return [
        Change(field=field, before=old[field], after=value)
        for field, value in new.items()
        if value != old[field]
    ]


def by_field(profile: Profile) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in profile.model_dump(mode="json").items():
        if isinstance(value, dict):
            fields |= {f"{key}.{inner}": item for inner, item in value.items()}
        else:
            fields[key] = value
    return fields
