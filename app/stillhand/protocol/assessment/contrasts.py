"""One measure side by side: by DBS state, left against right, or visit against visit."""

from collections.abc import Sequence
from typing import Literal

from pydantic import BaseModel

from stillhand.protocol.anatomy import PLACEMENTS, limb_in_words
from stillhand.protocol.assessment.measures import MeasureName
from stillhand.protocol.assessment.observations import Observation
from stillhand.protocol.assessment.tasks import DBS_STATES

Factor = Literal["dbs_state", "limb", "visit"]


class ContrastCell(BaseModel):
    value: float | None = None
    score: float | None = None
    change_percent: float | None = None  # from the first column
    notes: list[str] = []


class ContrastRow(BaseModel):
    label: str
    cells: list[ContrastCell]


class Contrast(BaseModel):
    by: Factor
    measure: MeasureName
    columns: list[str]
    rows: list[ContrastRow]


def contrast(observations: Sequence[Observation], by: Factor, measure: MeasureName) -> Contrast:
    """A row holds observations that differ in nothing but `by`. Give one patient's only."""
    visits = sorted({(item.visited_at, item.case_id) for item in observations})
    table: dict[tuple[str, ...], dict[int, Observation]] = {}
    titles: dict[int, str] = {}
    for item in observations:
        if by == "dbs_state" and item.dbs_state is None:
            continue
        visit = visits.index((item.visited_at, item.case_id))
        state = f"DBS {item.dbs_state}" if item.dbs_state else ""
        factors: dict[Factor, tuple[int, str]] = {
            "limb": (PLACEMENTS.index(item.limb), limb_in_words(item.limb)),
            "dbs_state": (DBS_STATES.index(item.dbs_state or "off"), state),
            "visit": (visit, f"visit {visit + 1}, {item.visited_at:%Y-%m-%d}" * (len(visits) > 1)),
        }
        column, titles[column] = factors.pop(by)
        others = (words for _, words in factors.values() if words)
        table.setdefault((item.task, *others), {})[column] = item
    columns = sorted(titles)
    return Contrast(
        by=by,
        measure=measure,
        columns=[titles[column][:1].upper() + titles[column][1:] for column in columns],
        rows=[
            ContrastRow(label=", ".join(key), cells=_cells([*map(row.get, columns)], measure))
            for key, row in table.items()
        ],
    )


def _cells(row: list[Observation | None], measure: MeasureName) -> list[ContrastCell]:
    cells = [
        ContrastCell(
            value=item.measures.value(measure), score=item.score, notes=item.measures.notes
        )
        if item
        else ContrastCell()
        for item in row
    ]
    for cell in cells[1:]:
        if cells[0].value and cell.value is not None:
            cell.change_percent = 100 * (cell.value / cells[0].value - 1)
    return cells
