import io
import json
import zipfile

import pytest

from stillhand.formats.exports.names import file_name
from stillhand.store import audit
from stillhand.store.snapshot import take_snapshot
from tests.support.exports import export, profile_with, store_awkward_case, store_case
from tests.support.server import CaseClient, eventually


def audited(server, action):
    with server.theatre.database.reading() as session:
        return [(r.who, r.detail, r.case_id) for r, _ in audit.read(session, [action], None, 9)]


def test_a_viewer_downloads_the_report_under_a_safe_name(server):
    case = store_awkward_case(server.theatre.database, '../é"\r\nX: 1', origin="simulated")
    response = server.client("viewer").get(f"/cases/{case.id}/export/pdf")
    assert response.content.startswith(b"%PDF")
    assert response.headers["content-type"] == "application/pdf"
    assert response.headers["cache-control"] == "no-store"
    disposition = response.headers["content-disposition"]
    assert disposition == 'attachment; filename="stillhand-e-X-1-simulated.pdf"'
    assert audited(server, "export") == [("viewer", "pdf", case.id)]
    eventually(lambda: not any((server.folder / "scratch").iterdir()))


@pytest.mark.parametrize("pseudonym", ["Иван", "Α-1", "x" * 80, "...", "😀"])
def test_a_pseudonym_that_ascii_cannot_hold_gets_the_id(database, pseudonym):
    case = store_case(database, pseudonym=pseudonym)
    name = file_name(case, "edf")
    assert name.isascii()
    assert len(name) < 70
    assert name.endswith(f"-{case.id[:8]}.edf")


def test_what_cannot_be_exported_is_refused_with_the_reason(server):
    case = store_case(server.theatre.database, profile=profile_with(blinded=True))
    for export_format in ("bids", "edf", "case"):
        response = server.api.get(f"/cases/{case.id}/export/{export_format}")
        assert response.status_code == 409
        assert "blinded" in response.json()["detail"]
    assert server.api.get(f"/cases/{case.id}/export/docx").status_code == 422
    assert server.api.get("/cases/nobody/export/pdf").status_code == 404
    assert server.client().get(f"/cases/{case.id}/export/pdf").status_code == 401
    CaseClient(server, case.id).call("POST", "/close")
    assert "no samples" in server.api.get(f"/cases/{case.id}/export/edf").json()["detail"]
    assert not any((server.folder / "scratch").iterdir())


def test_a_recording_goes_on_unbroken_through_an_export_and_an_import(
    start_server, database, tmp_path
):
    other = export(database, store_awkward_case(database), "case").read_bytes()
    server = start_server("simulator", folder=tmp_path / "theatre")
    case = server.new_case()
    case.record()
    case.wait_for_samples(0.5)
    response = server.api.get(f"{case.path}/export/case")
    assert "P-01-simulated-partial.stillhand" in response.headers["content-disposition"]
    manifest = json.loads(zipfile.ZipFile(io.BytesIO(response.content)).read("manifest.json"))
    assert [text.split(".")[0] for text in manifest["caveats"]] == ["SIMULATED", "STILL RECORDING"]
    assert server.api.post("/cases/import", content=other).status_code == 201
    case.stop()
    (stream,) = take_snapshot(server.theatre.database, case.id).streams.values()
    ((first_s, last_s),) = stream.spans
    rate_hz = case.results()["recording"]["rate_hz"]
    assert stream.count == pytest.approx((last_s - first_s) * rate_hz + 1, abs=1)
    assert stream.count > manifest["sample_counts"]["tested"]


def test_importing_takes_a_clinician_and_happens_once(start_server, database, tmp_path):
    case = store_awkward_case(database)
    content = export(database, case, "case").read_bytes()
    server = start_server(folder=tmp_path / "elsewhere")
    assert server.client("viewer").post("/cases/import", content=content).status_code == 403
    answers = [server.api.post("/cases/import", content=content) for _ in range(2)]
    assert [(a.status_code, a.json()["id"]) for a in answers] == [(201, case.id), (200, case.id)]
    expected = take_snapshot(database, case.id).results.model_dump(mode="json")
    assert CaseClient(server, case.id).results() == expected
    assert len(server.api.get("/cases").json()) == 1
    assert audited(server, "import") == [("clinician", "case file", case.id)]
    assert not any((server.folder / "scratch").iterdir())


def test_a_file_of_another_kind_is_refused(server):
    response = server.api.post("/cases/import", content=b"time_s,x_g,y_g,z_g\n" * 100_000)
    assert response.status_code == 422
    assert response.json()["detail"].startswith("This is not a Stillhand case file.")
    assert not any((server.folder / "scratch").iterdir())
