"""The one results function: samples, events and a profile in; every number out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from uuid import UUID

from stillhand.protocol.anatomy import HEMISPHERES, PLACEMENTS, Hemisphere, Limb, Placement
from stillhand.protocol.baseline import Baseline
from stillhand.protocol.events import Event
from stillhand.protocol.implant import implant_result
from stillhand.protocol.profile import Profile
from stillhand.protocol.results import (
    ImplantResult,
    Origin,
    RecordingResult,
    Results,
    SideEffectResult,
    TestResult,
    TremorResult,
)
from stillhand.protocol.scoring import MeasuredPeriod, ScoredTest
from stillhand.protocol.summary import summarise
from stillhand.protocol.timeline import Period, Position, StimulationTest, Timeline
from stillhand.protocol.usability import judge
from stillhand.tremor.cutting import CONTEXT_AFTER_S, CONTEXT_BEFORE_S
from stillhand.tremor.samples import SampleSource
from stillhand.tremor.series import LATE_SAMPLES_S, WindowSeries
from stillhand.tremor.windows import Window

# After a break in the samples this long, nobody knows the current or where the sensor lies.
LAPSE_S = 600.0


@dataclass
class Remembered:
    """Results of earlier analyses, each beside all that it rests on."""

    tests: dict[UUID, tuple[object, ScoredTest]] = field(default_factory=dict)
    implants: dict[Hemisphere, tuple[object, ImplantResult]] = field(default_factory=dict)


def analyse(
    streams: Mapping[Placement, SampleSource],
    log: Sequence[Event],
    profile: Profile,
    origin: Origin | None = None,
) -> "Analysis":
    """For a recording that is over. `log` is every event, in the order entered."""
    settings = profile.window_settings
    series = {placement: WindowSeries(source, settings) for placement, source in streams.items()}
    return Analysis(series, Timeline(log, profile), origin)


class Analysis:
    """The results at one moment. `now_s` is given while samples are still arriving.

    Analyses of one case under one profile can share `remembered`, and so skip what is unchanged.
    """

    def __init__(
        self,
        series: Mapping[Placement, WindowSeries],
        timeline: Timeline,
        origin: Origin | None = None,
        now_s: float | None = None,
        remembered: Remembered | None = None,
    ) -> None:
        # A sensor that has sent nothing leaves no trace on record, so it must not count live.
        self._series = {
            name: series[name]
            for name in PLACEMENTS
            if name in series and series[name].source.spans
        }
        self.timeline = timeline
        self.profile = timeline.profile
        self._origin = origin
        self._now_s = now_s
        self._remembered = remembered or Remembered()

    @cached_property
    def scored(self) -> dict[UUID, ScoredTest]:
        """Every test, replaced ones too, in the order they ran."""
        scored = {}
        baselines: dict[tuple[Hemisphere, Limb], Baseline | None] = {}
        side_effects: dict[Position, list[SideEffectResult]] = defaultdict(list)
        for test in self.timeline.tests:
            side = (test.position.hemisphere, test.limb)
            scored[test.id] = self._score(
                test, baselines.get(side), tuple(side_effects[test.position])
            )
            side_effects[test.position] += scored[test.id].result.side_effects
            baselines[side] = scored[test.id].baseline
        return scored

    def _score(
        self, test: StimulationTest, previous: Baseline | None, earlier: Sequence[SideEffectResult]
    ) -> ScoredTest:
        placement = self._placement_for(test)
        series = self._series[placement] if placement else None
        grounds = self._grounds(test, placement, (previous, earlier))
        known_grounds, scored = self._remembered.tests.get(test.id, (None, None))
        if scored is None or grounds != known_grounds:
            periods = [self._measure(series, part, part is test.baseline) for part in test.periods]
            scored = ScoredTest(test, placement, periods, previous, earlier, self.profile)
        if grounds:
            self._remembered.tests[test.id] = (grounds, scored)
        return scored

    def _grounds(
        self, test: StimulationTest, placement: Placement | None, from_earlier_tests: object
    ) -> object:
        """All that a test's score rests on. None while time alone can still change it."""
        if (end_s := test.periods[-1].end_s) is None:
            return None
        start_s, end_s = test.periods[0].start_s - CONTEXT_BEFORE_S, end_s + CONTEXT_AFTER_S
        if self._now_s is not None and self._now_s < end_s + LATE_SAMPLES_S:
            return None
        spans = self._series[placement].source.spans if placement else []
        data = [(a, min(b, end_s)) for a, b in spans if b >= start_s and a <= end_s]
        return test, placement, from_earlier_tests, data, self.timeline.span_marks

    @cached_property
    def standing_tests(self) -> list[TestResult]:
        """One per position. A repeat takes over once it has a step: a stray baseline loses none."""
        standing: dict[Position, StimulationTest] = {}
        for test in self.timeline.tests:
            earlier = standing.get(test.position)
            if test.stimulated or not (earlier and earlier.stimulated):
                standing[test.position] = test
        ids = {test.id for test in standing.values()}
        return [scored.result for test_id, scored in self.scored.items() if test_id in ids]

    @cached_property
    def summary(self) -> tuple[RecordingResult, TremorResult]:
        main = max(self._series, key=self._prominence, default=None)
        return summarise(
            self._series[main] if main else None,
            self.profile.limits,
            self.timeline.span_marks,
            self._origin,
            self._now_s,
        )

    @cached_property
    def results(self) -> Results:
        return self.results_with(*self.summary)

    def results_with(self, recording: RecordingResult, tremor: TremorResult) -> Results:
        """A live screen may make do with the summary of a few seconds ago, which is dear."""
        standing_ids = {test.id for test in self.standing_tests}
        return Results(
            profile=self.profile.name,
            method=self.profile.signal.method,
            recording=recording,
            tremor=tremor,
            tests=self.standing_tests,
            replaced_tests=[
                scored.result for key, scored in self.scored.items() if key not in standing_ids
            ],
            implant=self.implants(),
        )

    def implants(self) -> list[ImplantResult]:
        implants = []
        for hemisphere in HEMISPHERES:
            tests = [test for test in self.standing_tests if test.hemisphere == hemisphere]
            decision = self.timeline.implants.get(hemisphere)
            if tests or decision:
                grounds, implant = self._remembered.implants.get(hemisphere, (None, None))
                if implant is None or grounds != (tests, decision):
                    implant = implant_result(hemisphere, tests, decision, self.profile)
                    self._remembered.implants[hemisphere] = ((tests, decision), implant)
                implants.append(implant)
        return implants

    def _prominence(self, placement: Placement) -> tuple[bool, int]:
        """The summary describes the sensor that the most tests used."""
        uses = sum(scored.placement == placement for scored in self.scored.values())
        return placement != "spare", uses

    def _placement_for(self, test: StimulationTest) -> Placement | None:
        """The sensor on the test's limb, else the one that follows the tested limb. No other."""
        known: list[Placement] = [name for name in (test.limb, "tested") if name in self._series]
        start_s, end_s = test.periods[0].start_s, test.periods[-1].end_s
        end_s = float("inf") if end_s is None else end_s
        signal = self.profile.signal
        opening_s = min(end_s, start_s + signal.min_baseline_s)
        # The one that saw the test begin keeps it, whatever is put on afterwards.
        for until_s, needed_s in ((opening_s, signal.window_s), (end_s, 0)):
            for name in known:
                if _covered_s(self._series[name], start_s, until_s) > needed_s:
                    return name
        return known[0] if known else None

    def _measure(
        self, series: WindowSeries | None, period: Period, is_baseline: bool
    ) -> MeasuredPeriod:
        start_s, end_s = period.start_s, period.end_s
        window_s = self.profile.signal.window_s
        if end_s is None:
            end_s = self._now_s if self._now_s is not None else series.end_s if series else 0.0
        counts_until_s = _lapse_s(series, start_s, end_s) if series and not is_baseline else end_s
        if end_s < start_s and self._now_s is None:
            # The samples ended before it began: they are missing, however long it was held.
            windows = [Window(start_s, start_s + window_s, "gap")]
        elif series:
            windows = series.within(start_s, counts_until_s, self._now_s)
        else:
            windows = [Window(start_s, end_s, "gap")] if end_s - start_s >= window_s else []
        if lapsed := counts_until_s < end_s:
            windows.append(Window(counts_until_s, end_s, "gap"))
        return MeasuredPeriod(
            period,
            _covered_s(series, start_s, counts_until_s) if series else 0.0,
            [judge(window, self.profile.limits, self.timeline.span_marks) for window in windows],
            lapsed,
        )


def _lapse_s(series: WindowSeries, start_s: float, end_s: float) -> float:
    """When samples came back after the period's first long break. `end_s` if it has none."""
    reached_s = start_s
    for first_s, last_s in series.source.spans:
        if first_s - reached_s > LAPSE_S:
            return min(first_s, end_s)
        reached_s = max(reached_s, last_s)
    return end_s


def _covered_s(series: WindowSeries, start_s: float, end_s: float) -> float:
    return sum(max(0, min(b, end_s) - max(a, start_s)) for a, b in series.source.spans)
