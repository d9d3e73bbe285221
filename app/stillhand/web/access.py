"""Who is asking, and whether their role allows it."""

from dataclasses import dataclass
from typing import Annotated, cast

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from stillhand.store.tokens import Role, find_token
from stillhand.web.context import TheatreDep

COOKIE = "stillhand_session"
_RANKS: dict[Role, int] = {"viewer": 0, "clinician": 1, "admin": 2}


@dataclass(frozen=True)
class Principal:
    name: str
    role: Role

    def is_at_least(self, role: Role) -> bool:
        return _RANKS[self.role] >= _RANKS[role]


def signed_in(connection: HTTPConnection, theatre: TheatreDep) -> Principal:
    scheme, _, bearer = connection.headers.get("authorization", "").partition(" ")
    token = bearer.strip() if scheme.lower() == "bearer" else connection.cookies.get(COOKIE)
    with theatre.database.reading() as session:
        row = find_token(session, token) if token else None
    if row is None:
        raise HTTPException(401, "You are not signed in. Sign in, or send a valid token.")
    return Principal(row.name, cast(Role, row.role))


@dataclass(frozen=True)
class Requires:
    role: Role

    async def __call__(self, principal: Annotated[Principal, Depends(signed_in)]) -> Principal:
        if not principal.is_at_least(self.role):
            raise HTTPException(403, f"This needs the role {self.role}. Ask an admin.")
        return principal


VIEWER = Depends(Requires("viewer"))
CLINICIAN = Depends(Requires("clinician"))
ADMIN = Depends(Requires("admin"))
Viewer = Annotated[Principal, VIEWER]
Clinician = Annotated[Principal, CLINICIAN]
Admin = Annotated[Principal, ADMIN]
