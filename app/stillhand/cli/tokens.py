from contextlib import closing
from typing import Annotated, Literal

import typer

from stillhand.cli.options import DEFAULT_DATA, DataFolder


def token(
    role: Annotated[Literal["admin", "clinician", "viewer"], typer.Option()],
    data: DataFolder = DEFAULT_DATA,
) -> None:
    """Print a new API token, and nothing else."""
    from stillhand.store.database import Database
    from stillhand.store.tokens import issue_token

    with closing(Database(data)) as database, database.writing() as session:
        secret = issue_token(session, role, f"{role} token")
    print(secret)
