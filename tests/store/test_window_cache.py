import pytest

from stillhand.acquisition.record import CaseRecord
from stillhand.protocol.case import CaseDetails
from stillhand.store import cases, window_cache
from stillhand.store.samples import append_samples
from tests.support.scripted import Script, during, profile, without


@pytest.fixture
def record(database):
    script = Script().position().baseline().step(1, 0.5, 9).enter("stop").wait(3)
    samples = without(script.samples(), 7, 7.2)
    samples.clipped[during(samples, 9, 9.1)] = True
    samples.acc_g[during(samples, 10, 12)] = 1
    with database.writing() as session:
        case = cases.create_case(session, CaseDetails(pseudonym="P"), profile())
        cases.append_events(session, case.id, script.log)
        append_samples(session, case.id, "tested", samples)
    return CaseRecord(database, case.id)


def kept(record, settings=None):
    settings = (settings or record.case.settings).window_settings
    with record.database.reading() as session:
        return window_cache.kept_windows(session, record.case.id, "tested", settings)


def test_kept_windows_give_identical_results(record):
    first = record.analysis()
    [detail] = (scored.detail for scored in first.scored.values())
    results = first.results
    record.keep_windows()
    assert {window.fault for window in kept(record).values()} == {None, "gap", "clipped", "frozen"}
    again = CaseRecord(record.database, record.case.id).analysis()
    assert (again.results, again.scored[detail.test.id].detail) == (results, detail)


def test_other_settings_or_other_code_find_nothing_kept(record, monkeypatch):
    assert record.analysis().results.tests
    record.keep_windows()
    assert kept(record)
    assert not kept(record, profile(signal={"low_pass_hz": 20}))
    monkeypatch.setattr(window_cache, "_code_digest", lambda: "changed")
    assert not kept(record)
