"""Run by stillhand.store.migrate, which supplies the connection and owns the transaction."""

from typing import Any, Literal

from alembic import context
from sqlalchemy import TypeDecorator

from stillhand.store.schema import all_tables


def plain_types(kind: str, item: Any, _context: Any) -> str | Literal[False]:
    """Revisions name SQLAlchemy's own types, so that they outlive changes to ours."""
    if kind == "type" and isinstance(item, TypeDecorator):
        return f"sa.{item.impl_instance!r}"
    return False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=all_tables(),
    render_as_batch=True,
    render_item=plain_types,
)
context.run_migrations()
