from collections.abc import Sequence

from fastapi import Response

from stillhand.formats.assessment_csv import Row, as_csv
from stillhand.protocol.assessment.measures import AssessmentSettings


def csv_download(
    name: str, rows: Sequence[Row], settings: AssessmentSettings, **context: object
) -> Response:
    """`name` is one of our own words, never text that a user typed."""
    stated = settings.model_dump(include=set(AssessmentSettings.model_fields))
    return Response(
        as_csv(rows, {**context, **stated}),
        media_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="stillhand-{name}.csv"'},
    )
