"""API tokens. Only their hashes are stored."""

import hashlib
import secrets
from datetime import datetime
from typing import Literal

from sqlmodel import Field, Session, SQLModel

from stillhand.store.tables import UtcTime, utc_now

Role = Literal["admin", "clinician", "viewer"]


class TokenRow(SQLModel, table=True):
    __tablename__ = "tokens"

    digest: str = Field(primary_key=True)
    name: str
    role: str
    created_at: datetime = Field(sa_type=UtcTime)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def issue_token(session: Session, role: Role, name: str) -> str:
    token = f"sh_{secrets.token_urlsafe(32)}"
    session.add(TokenRow(digest=_digest(token), name=name, role=role, created_at=utc_now()))
    return token


def find_token(session: Session, token: str) -> TokenRow | None:
    return session.get(TokenRow, _digest(token))
