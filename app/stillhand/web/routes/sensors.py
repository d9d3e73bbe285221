from fastapi import APIRouter

from stillhand.protocol.results import Result
from stillhand.sensors.base import Channel, Origin
from stillhand.web.access import VIEWER
from stillhand.web.context import TheatreDep

router = APIRouter(prefix="/sensors", tags=["sensors"], dependencies=[VIEWER])


class OfferedSensor(Result):
    id: str
    kind: str
    label: str
    origin: Origin
    channels: list[Channel]
    is_default: bool


@router.get("")
def list_sensors(theatre: TheatreDep) -> list[OfferedSensor]:
    return [
        OfferedSensor(
            id=option.id,
            kind=option.info.kind,
            label=option.info.label,
            origin=option.info.origin,
            channels=list(option.info.channels),
            is_default=option.is_default,
        )
        for option in theatre.catalogue.options()
    ]
