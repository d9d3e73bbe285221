"""The sensors that a clinician may pick. A request names one by id, never by path or host."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from stillhand.errors import InvalidInputError
from stillhand.protocol.anatomy import Placement, limb_in_words
from stillhand.protocol.validation import Strict
from stillhand.sensors.base import SensorInfo
from stillhand.sensors.registry import make_sensor


@dataclass(frozen=True)
class SensorOption:
    spec: str
    info: SensorInfo
    is_default: bool = False  # given to `serve`

    @property
    def id(self) -> str:
        if self.spec == self.info.kind:
            return self.spec
        return f"{self.info.kind}-{hashlib.sha256(self.spec.encode()).hexdigest()[:8]}"


class SensorChoice(Strict):
    id: Annotated[str, Field(max_length=100)]
    # By channel; null leaves a channel unrecorded. Absent means the device's defaults.
    placements: Annotated[list[Placement | None], Field(max_length=8)] | None = None


class Assignment(Strict):
    """A sensor as a case records with it. Stored, so that a restart can resume."""

    id: str
    spec: str
    placements: list[Placement | None]


class SensorCatalogue:
    def __init__(self, specs: Sequence[str]) -> None:
        # The simulator is always on offer, for training.
        self._options = [
            SensorOption(spec, make_sensor(spec).info, spec in specs)
            for spec in dict.fromkeys([*specs, "simulator"])
        ]

    def options(self) -> list[SensorOption]:
        return self._options

    def defaults(self) -> list[SensorChoice]:
        return [SensorChoice(id=option.id) for option in self.options() if option.is_default]

    def assign(self, choices: Sequence[SensorChoice]) -> list[Assignment]:
        options = {option.id: option for option in self.options()}
        taken = [name for choice in choices for name in choice.placements or [] if name]
        if twice := next((name for name in taken if taken.count(name) > 1), None):
            raise _refusal(f"Two sensors are on the {limb_in_words(twice)}. Move one.", twice)
        assignments: list[Assignment] = []
        for choice in choices:
            option = options.pop(choice.id, None)
            if option is None:
                message = "That sensor is not on offer, or is chosen twice. Pick from the list."
                raise _refusal(message, choice.id)
            placements = choice.placements or _free_placements(option.info, taken)
            if len(placements) != len(option.info.channels) or not any(placements):
                raise _refusal(
                    f"{option.info.label} has {len(option.info.channels)} channel(s). "
                    "Give each a placement or null, and at least one a placement.",
                    choice.placements,
                )
            assignments.append(Assignment(id=option.id, spec=option.spec, placements=placements))
        return assignments


def _free_placements(info: SensorInfo, taken: list[Placement]) -> list[Placement | None]:
    """The device's defaults, as far as they are free. Adds what it takes to `taken`."""
    placements: list[Placement | None] = []
    for channel in info.channels:
        wishes: tuple[Placement, ...] = (channel.placement, "spare")
        placement = next((name for name in wishes if name not in taken), None)
        placements.append(placement)
        taken += [placement] if placement else []
    return placements


def _refusal(message: str, value: object) -> InvalidInputError:
    return InvalidInputError(message, field="sensors", value=value)
