"""One limb in one task of one visit: the row that every comparison is made from."""

from datetime import datetime
from uuid import UUID

from pydantic import BaseModel

from stillhand.protocol.anatomy import Placement
from stillhand.protocol.assessment.measures import SpanMeasures
from stillhand.protocol.assessment.tasks import DbsState
from stillhand.protocol.results import Origin


class Observation(BaseModel):
    case_id: UUID
    pseudonym: str
    visited_at: datetime
    group: str
    origin: Origin | None
    task: str
    dbs_state: DbsState | None
    limb: Placement
    scale: str
    score: float | None
    measures: SpanMeasures
