"""One error shape for every route: a sentence, and the fields at fault with their values."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from stillhand.errors import ConflictError, NotFoundError, Problem, StillhandError, StorageError
from stillhand.protocol.validation import problems_in

_STATUS_CODES = {NotFoundError: 404, ConflictError: 409, StorageError: 507}
_MAX_ECHO = 200


class FieldError(BaseModel):
    field: str | None
    message: str
    value: str | float | int | bool | None


class ErrorBody(BaseModel):
    detail: str
    errors: list[FieldError]


ERROR_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorBody, "description": "Refused; nothing was changed"},
    507: {"model": ErrorBody, "description": "The disk cannot be written; nothing was stored"},
}


def error_response(
    status_code: int,
    problems: Sequence[Problem],
    detail: str | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    errors = [
        FieldError(
            field=problem.field and _encodable(problem.field),
            message=_encodable(problem.message),
            value=_echo(problem.value),
        )
        for problem in problems
    ]
    detail = _encodable(detail) if detail else " ".join(error.message for error in errors)
    body = ErrorBody(detail=detail, errors=errors).model_dump_json()
    return Response(body, status_code, headers, "application/json")


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _echo(value: object) -> str | float | int | bool | None:
    """Only a single value is sent back: a whole object might hold a password."""
    if isinstance(value, str):
        return _encodable(value[:_MAX_ECHO])
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    return value if isinstance(value, int) else None


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(StillhandError)
    async def refused(_request: Request, error: StillhandError) -> Response:
        codes = (code for kind, code in _STATUS_CODES.items() if isinstance(error, kind))
        return error_response(next(codes, 422), error.problems, error.message)

    @app.exception_handler(RequestValidationError)
    async def malformed(_request: Request, error: RequestValidationError) -> Response:
        if any(detail["type"] == "json_invalid" for detail in error.errors()):
            return error_response(422, [Problem("The body is not valid JSON. Check its syntax.")])
        # The first part of a location only says "body", "query" or "path".
        details = [{**detail, "loc": detail["loc"][1:]} for detail in error.errors()]
        return error_response(422, problems_in(details))

    @app.exception_handler(HTTPException)
    async def failed(_request: Request, error: HTTPException) -> Response:
        return error_response(error.status_code, [Problem(error.detail)], headers=error.headers)
