import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from stillhand.errors import StorageError
from stillhand.protocol.case import CaseDetails
from stillhand.store import cases, migrate
from stillhand.store.database import Database
from stillhand.store.samples import append_samples, stored_streams
from stillhand.store.schema import all_tables
from stillhand.tremor.samples import Samples
from tests.support.scripted import profile, without


def tables_in(path):
    with closing(sqlite3.connect(path)) as connection:
        return {name for [name] in connection.execute("SELECT name FROM sqlite_master")}


def test_the_migrations_make_exactly_the_tables_in_the_code(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []


def test_commits_are_durable(database):
    with database.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL


def test_a_database_from_a_newer_version_is_refused_untouched(database):
    with database.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    database.close()
    before = database.path.read_bytes()
    with pytest.raises(StorageError, match="newer Stillhand"):
        Database(database.folder)
    assert database.path.read_bytes() == before


def test_a_file_that_is_no_database_is_refused_untouched(tmp_path):
    (tmp_path / "stillhand.sqlite3").write_bytes(b"Not a database. " * 100)
    with pytest.raises(StorageError, match="restore a backup"):
        Database(tmp_path)
    assert (tmp_path / "stillhand.sqlite3").read_bytes() == b"Not a database. " * 100


@pytest.mark.parametrize("fails", [False, True])
def test_an_upgrade_follows_a_backup_and_is_all_or_nothing(database, tmp_path, monkeypatch, fails):
    config = migrate.alembic_config()
    scripts = ScriptDirectory.from_config(config)
    head = scripts.get_current_head()
    later = shutil.copytree(scripts.dir, tmp_path / "migrations")
    (later / "versions/later.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'later', '{head}'\n"
        f"def upgrade():\n    op.execute('CREATE TABLE added (x)')\n    assert not {fails}\n"
    )
    config.set_main_option("script_location", str(later))
    monkeypatch.setattr(migrate, "alembic_config", lambda: config)
    before = tables_in(database.path)
    if fails:
        with pytest.raises(AssertionError):
            Database(database.folder)
    else:
        Database(database.folder).close()
    assert tables_in(database.folder / f"before-upgrade-from-{head}.sqlite3") == before
    assert tables_in(database.path) - before == (set() if fails else {"added"})


def test_samples_come_back_bit_for_bit(database):
    rng = np.random.default_rng(0)
    arrays = rng.normal(size=(4000, 3)), rng.random(4000) < 0.1, rng.normal(size=(4000, 3))
    samples = without(Samples.of(np.arange(4000) / 90.9, *arrays), 12, 15)
    with database.writing() as session:
        case = cases.create_case(session, CaseDetails(pseudonym="P"), profile())
        append_samples(session, case.id, "left_foot", samples)
    [(placement, stored)] = stored_streams(database, case.id).items()
    assert (placement, stored.spans) == ("left_foot", samples.spans)
    for span in [(0, 99), (9.99, 10.02), (11, 16), (24.9, 25), (13, 14)]:
        found, expected = stored.between(*span), samples.between(*span)
        for name in ("time_s", "acc_g", "clipped", "gyro_dps") if expected else ("time_s",):
            assert np.array_equal(getattr(found, name), getattr(expected, name))
