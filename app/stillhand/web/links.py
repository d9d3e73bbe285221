"""The one-time link that signs in the demo's user."""

import secrets

from fastapi import APIRouter, FastAPI, HTTPException, Request
from fastapi.responses import RedirectResponse

from stillhand.store.tokens import issue_token
from stillhand.web.access import COOKIE
from stillhand.web.context import TheatreDep

router = APIRouter(include_in_schema=False)


def one_time_link(app: FastAPI, destination: str) -> str:
    code = secrets.token_urlsafe(24)
    app.state.links = {code: destination}
    return f"/enter/{code}"


@router.get("/enter/{code}")
def enter(request: Request, theatre: TheatreDep, code: str) -> RedirectResponse:
    destination = getattr(request.app.state, "links", {}).pop(code, None)
    if destination is None:
        raise HTTPException(401, "This link has been used. Start the demo again for a new one.")
    with theatre.database.writing() as session:
        token = issue_token(session, "admin", "demo")
    response = RedirectResponse(destination, 303)
    response.set_cookie(COOKIE, token, httponly=True, samesite="lax")
    return response
