"""A real server on a disk that really refuses: a small tmpfs of its own, or a file size limit."""

import json
import resource
import shutil
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import pytest

from tests.support.server import TIMEOUT_S, ServerProcess, eventually

PRIVATE_MOUNTS = ["unshare", "--user", "--map-root-user", "--mount"]
ON_SMALL_DISK = """cp -a "$0" "$0.seed" && mount -t tmpfs -o size=16m,mode=700 none "$0" &&
cp -a "$0.seed/." "$0" && exec "$@" """


@contextmanager
def full(server):
    filler = Path(f"/proc/{server.process.pid}/root{server.folder}/filler")
    with suppress(OSError):
        filler.write_bytes(bytes(20_000_000))
    yield
    filler.unlink()


@contextmanager
def unwritable(server):
    """Root ignores permissions, and open files ignore a change of them. A limit of 0 holds."""
    unlimited = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, unlimited[1]))
    yield
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)


def alarms(case):
    return [alarm["key"] for alarm in case.status()["alarms"]]


@pytest.mark.parametrize("fault", [full, unwritable])
def test_a_refusing_disk_alarms_acknowledges_nothing_and_recovers(tmp_path, fault):
    server = ServerProcess(tmp_path / "data")
    server.token("clinician")
    if fault is full:
        if not shutil.which("unshare") or subprocess.run([*PRIVATE_MOUNTS, "true"]).returncode:
            pytest.skip("Needs the Debian package util-linux, and user namespaces.")
        server.wrapper = [*PRIVATE_MOUNTS, "sh", "-c", ON_SMALL_DISK, str(server.folder)]
    with server:
        case = server.new_case()
        case.record()
        before = [case.position(), case.enter("baseline")]
        case.wait_for_samples(0.5)
        entry = {"kind": "note", "text": "x" * 9000, "id": str(uuid4())}
        with fault(server):
            eventually(lambda: "storage" in alarms(case))
            refused = server.api.post(f"{case.path}/events", json=entry)
            assert (refused.status_code, "disk space" in refused.json()["detail"]) == (507, True)
            assert server.api.delete(f"{case.path}/recording").status_code == 507
            assert case.events() == before
            with case.socket() as socket:
                snapshot = json.loads(socket.recv(TIMEOUT_S))
                unseen = {"samples", "preview"}
                while unseen:
                    message = json.loads(socket.recv(TIMEOUT_S))
                    latest_s = message.get("now_s") or message.get("time_s", [0])[-1]
                    if latest_s > snapshot["now_s"] + 2.5:
                        unseen.discard(message["type"])
        eventually(lambda: "storage" not in alarms(case))
        assert server.api.post(f"{case.path}/events", json=entry).status_code == 201
        case.wait_for_samples(latest_s + 1)
        case.stop()
        results = case.results()
        assert results["tremor"]["windows"] >= 2
        assert results["tremor"]["unusable"] == results["tests"][0]["unusable"] == []
