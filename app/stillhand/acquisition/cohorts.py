"""Reads many cases for the agreement, out of the way of a recording that is running."""

import time
from collections.abc import Callable, Sequence

from stillhand.acquisition.theatre import Theatre
from stillhand.protocol.agreement import CasePairs, pairs_of
from stillhand.protocol.analysis import analyse
from stillhand.protocol.case import Case
from stillhand.protocol.cohort import Cohort, CohortFilter
from stillhand.store import cases
from stillhand.store.revisions import Revision, revision_of
from stillhand.store.samples import stored_streams
from stillhand.tremor.samples import Samples, SampleSource, Span

# While anything records, each moment of work is followed by a rest this many times as long.
_REST_PER_WORK = 3
_LONGEST_REST_S = 0.25


class CohortReader:
    """For one caller at a time. It opens no case in the theatre, so it pushes none out."""

    def __init__(self, theatre: Theatre) -> None:
        self._theatre = theatre
        self._known: dict[str, tuple[Revision, CasePairs]] = {}
        self._rested_s = 0.0

    def read(self, wanted: CohortFilter) -> Cohort:
        with self._theatre.database.reading() as session:
            every_case = cases.list_cases(session)
        self._known = {c.id: self._known[c.id] for c in every_case if c.id in self._known}
        self._rested_s = time.monotonic()
        pairs = {case.id: self._pairs(case) for case in every_case if not wanted.exclusion(case)}
        return Cohort(wanted, every_case, pairs)

    def _pairs(self, case: Case) -> CasePairs:
        for live in self._theatre.recording():
            if live.case.id == case.id:
                analysis = live.analysis()
                ended = [test for test in analysis.standing_tests if test.end_s is not None]
                return pairs_of(ended, analysis.implants())
        database = self._theatre.database
        with database.reading() as session:
            revision = revision_of(session, case.id)
            if (known := self._known.get(case.id)) and known[0] == revision:
                return known[1]
            log = cases.read_log(session, case.id)
        streams = {
            placement: _Unhurried(source, self._give_way)
            for placement, source in stored_streams(database, case.id).items()
        }
        analysis = analyse(streams, log, case.settings)
        pairs = pairs_of(analysis.standing_tests, analysis.implants())
        self._known[case.id] = (revision, pairs)
        return pairs

    def _give_way(self) -> None:
        if self._theatre.recording():
            time.sleep(min(_REST_PER_WORK * (time.monotonic() - self._rested_s), _LONGEST_REST_S))
        self._rested_s = time.monotonic()


class _Unhurried:
    """A source that gives way before each read, which is every few milliseconds of analysis."""

    def __init__(self, source: SampleSource, give_way: Callable[[], None]) -> None:
        self._source, self._give_way = source, give_way

    @property
    def spans(self) -> Sequence[Span]:
        return self._source.spans

    def between(self, start_s: float, end_s: float) -> Samples:
        self._give_way()
        return self._source.between(start_s, end_s)
