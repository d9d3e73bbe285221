"""Write the revision that brings the migrations level with the tables.

Usage: python scripts/new_migration.py "Add the pulses table."
"""

import sys

from alembic import command
from alembic.script import ScriptDirectory
from sqlalchemy import create_engine

from stillhand.store.migrate import alembic_config

config = alembic_config()
number = int(ScriptDirectory.from_config(config).get_current_head() or 0) + 1
with create_engine("sqlite://").begin() as connection:
    config.attributes["connection"] = connection
    command.upgrade(config, "head")
    command.revision(config, sys.argv[1], autogenerate=True, rev_id=f"{number:04}")
