"""One test's judged windows and entries, turned into its result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from stillhand.protocol import amplitudes
from stillhand.protocol.anatomy import Placement
from stillhand.protocol.baseline import Baseline, measures_of
from stillhand.protocol.notices import notices_for
from stillhand.protocol.profile import Profile
from stillhand.protocol.results import (
    BaselineResult,
    Flag,
    PeriodResult,
    RatingResult,
    SideEffectResult,
    StepResult,
    TestDetail,
    TestResult,
    WindowResult,
)
from stillhand.protocol.scales import reaches
from stillhand.protocol.timeline import Period, StimulationTest
from stillhand.protocol.usability import Judged, unusable_spans, usable
from stillhand.tremor.samples import TIME_TOLERANCE_S
from stillhand.tremor.windows import Window

_BESIDE_AQ: tuple[Flag, ...] = (
    "within_baseline_range",
    "methods_disagree",
    "tremor_did_not_return",
    "borrowed_baseline",
)


@dataclass(frozen=True)
class MeasuredPeriod:
    period: Period
    recorded_s: float  # how much of it has samples
    windows: list[Judged]
    lapsed: bool = False  # left open across a long break, so its later samples do not count


@dataclass(frozen=True)
class ScoredTest:
    test: StimulationTest
    placement: Placement | None
    periods: list[MeasuredPeriod]
    previous_baseline: Baseline | None
    earlier_side_effects: Sequence[SideEffectResult]  # of the tests that this one repeats
    profile: Profile

    @cached_property
    def baseline(self) -> Baseline | None:
        first = self.periods[0]
        if self.test.baseline:
            # One missing sample at an edge must not cost a baseline of exactly the minimum.
            slack_s = self.profile.window_settings.max_gap_s
            long_enough = first.recorded_s >= self.profile.signal.min_baseline_s - slack_s
            if long_enough and (windows := usable(first.windows)):
                return Baseline(self.test.id, windows)
        return self.previous_baseline

    @cached_property
    def is_weak(self) -> bool:
        limit_g = self.profile.limits.weak_baseline_sd_g
        return bool(self.baseline and self.baseline.reference("triaxial").sd_g < limit_g)

    @cached_property
    def result(self) -> TestResult:
        test, profile = self.test, self.profile
        ratings = amplitudes.ratings_of(test, profile)
        best = amplitudes.best_rating(ratings, profile)
        tested_ma = sorted({period.amplitude_ma for period in test.periods} - {0})
        steps = [self._step(amplitude_ma, ratings) for amplitude_ma in tested_ma]
        side_effects = amplitudes.side_effects_of(test)
        threshold_ma = amplitudes.side_effect_threshold(side_effects)
        stayed_away, return_s = self._tremor_return()
        flags = self._flags(steps, ratings, threshold_ma, stayed_away)
        if earlier := amplitudes.lowest_below(self.earlier_side_effects, threshold_ma):
            flags.append("earlier_side_effect")

        best_category = best.category if best else None
        suggestion = amplitudes.quantitative_amplitude(steps, best_category, profile)
        if self.is_weak:
            suggestion = amplitudes.Suggestion(None, None, "The baseline shows too little tremor.")
        aq_step = suggestion.step
        av_ma = amplitudes.visual_amplitude(best)
        aq_ma = aq_step.amplitude_ma if aq_step else None
        highest_ma = max([0, *tested_ma])
        visual_ma, visual_kind = amplitudes.therapeutic_window(av_ma, threshold_ma, highest_ma)
        measured_ma, measured_kind = amplitudes.therapeutic_window(aq_ma, threshold_ma, highest_ma)
        running_ma = test.periods[-1].amplitude_ma if test.running else None
        return TestResult(
            id=test.id,
            **vars(test.position),
            limb=test.limb,
            placement=self.placement,
            start_s=test.periods[0].start_s,
            end_s=test.periods[-1].end_s,
            flags=flags,
            notices=notices_for(flags, steps, running_ma, threshold_ma, earlier),
            periods=[PeriodResult(**vars(period)) for period in test.periods],
            baseline=self._baseline_result(),
            baseline_rating=test.baseline_rating,
            steps=steps,
            ratings=ratings,
            side_effects=side_effects,
            best_rating=best and best.rating,
            best_rating_category=best_category,
            av_ma=av_ma,
            aq_ma=aq_ma,
            aq_rule=suggestion.rule,
            aq_reason=suggestion.reason,
            aq_flags=[flag for flag in _BESIDE_AQ if aq_step and flag in (*aq_step.flags, *flags)],
            side_effect_ma=threshold_ma,
            window_visual_ma=visual_ma,
            window_visual_kind=visual_kind,
            window_quantitative_ma=measured_ma,
            window_quantitative_kind=measured_kind,
            tremor_return_s=return_s,
            unusable=unusable_spans([item for part in self.periods for item in part.windows]),
        )

    @cached_property
    def detail(self) -> TestDetail:
        windows = [
            self._window_result(judged, part.period)
            for part in self.periods
            for judged in part.windows
        ]
        return TestDetail(test=self.result, windows=windows)

    def iq(self, windows: Sequence[Window]) -> float | None:
        return self.baseline.iq(windows, self.profile.signal.method) if self.baseline else None

    def _step(self, amplitude_ma: float, ratings: Sequence[RatingResult]) -> StepResult:
        judged = [
            item
            for part in self.periods
            if part.period.amplitude_ma == amplitude_ma
            for item in part.windows
        ]
        windows, method, baseline = usable(judged), self.profile.signal.method, self.baseline
        rated = next((rating for rating in ratings if rating.amplitude_ma == amplitude_ma), None)
        step = StepResult(
            amplitude_ma=amplitude_ma,
            usable_windows=len(windows),
            rating=rated and rated.rating,
            rating_category=rated and rated.category,
        )
        if not windows:
            reasons = Counter(item.unusable for item in judged)
            reason = reasons.most_common(1)[0][0] if reasons else "too_short"
            return step.model_copy(update={"flags": ["no_usable_window"], "reason": reason})
        sd_g = fmean(measures_of(window, method).sd_g for window in windows)
        iq = self.iq(windows)
        if baseline is None or iq is None:
            return step.model_copy(update={"sd_g": round(sd_g, 6), "reason": "no_baseline"})
        magnitude, triaxial = baseline.iq(windows, "magnitude"), baseline.iq(windows, "triaxial")
        flags: list[Flag] = []
        if sd_g >= baseline.quietest_sd_g(method):
            flags.append("within_baseline_range")
        allowed = self.profile.limits.methods_disagree_points
        if magnitude is not None and triaxial is not None and abs(magnitude - triaxial) > allowed:
            flags.append("methods_disagree")
        return step.model_copy(
            update={
                "iq": iq,
                "category": self.profile.categories.category(iq),
                "flags": flags,
                "iq_magnitude": magnitude,
                "iq_triaxial": triaxial,
                "sd_g": round(sd_g, 6),
            }
        )

    def _suppressed(self, windows: Sequence[Window]) -> bool:
        iq = self.iq(windows)
        return iq is not None and reaches(self.profile.categories.category(iq), "B")

    def _tremor_return(self) -> tuple[bool, float | None]:
        """Whether the tremor stayed away without current, or else when it was back.

        The last wait that gives an answer counts.
        """
        for index in range(len(self.periods) - 1, 0, -1):
            wait = self.periods[index]
            if wait.period.amplitude_ma > 0 or not self.baseline:
                continue
            windows = usable(wait.windows)
            back = next((window for window in windows if not self._suppressed([window])), None)
            if back is None:
                needed_s = self.profile.limits.tremor_return_s - TIME_TOLERANCE_S
                if windows and wait.recorded_s >= needed_s:
                    return True, None
            elif any(self._suppressed(usable(part.windows)) for part in self.periods[1:index]):
                return False, round(back.end_s - wait.period.start_s, 2)
        return False, None

    def _flags(
        self,
        steps: Sequence[StepResult],
        ratings: Sequence[RatingResult],
        threshold_ma: float | None,
        stayed_away: bool,
    ) -> list[Flag]:
        test, baseline = self.test, self.baseline
        own_baseline = baseline is not None and baseline.test_id == test.id
        # A baseline that is still being recorded is neither missing nor borrowed yet.
        baseline_over = test.stimulated or not test.running
        # On a relative scale, the worst level is what no current means anyway.
        scale = self.profile.scale
        worst = scale.levels[0] if scale.kind == "relative" else None
        raised: dict[Flag, bool] = {
            "no_sensor_on_limb": self.placement is None,
            "no_baseline": baseline_over and baseline is None,
            "no_gravity": baseline is not None and not baseline.suits(self.profile.signal.method),
            "weak_baseline": self.is_weak and (own_baseline or baseline_over),
            "borrowed_baseline": baseline_over and baseline is not None and not own_baseline,
            "no_usable_window": bool(steps) and not any(step.usable_windows for step in steps),
            "tremor_did_not_return": stayed_away,
            "baseline_not_rated": any(rating.category is None for rating in ratings),
            "side_effect_without_current": threshold_ma == 0,
            "rating_without_current": any(
                item.amplitude_ma == 0 and scale.level_for(item.event.rating or "") != worst
                for item in test.ratings
            ),
        }
        return [flag for flag, is_raised in raised.items() if is_raised]

    def _baseline_result(self) -> BaselineResult | None:
        if not (baseline := self.baseline):
            return None
        method = self.profile.signal.method
        return BaselineResult(
            start_s=baseline.references[method].start_s,
            end_s=baseline.references[method].end_s,
            sd_g=round(baseline.reference(method).sd_g, 6),
            triaxial_sd_g=round(baseline.reference("triaxial").sd_g, 6),
            frequency_hz=round(baseline.reference("triaxial").frequency_hz, 3),
            test_id=baseline.test_id,
        )

    def _window_result(self, judged: Judged, period: Period) -> WindowResult:
        window, method = judged.window, self.profile.signal.method
        baseline = None if judged.unusable else self.baseline
        in_baseline = period is self.test.baseline
        return WindowResult(
            start_s=window.start_s,
            end_s=window.end_s,
            amplitude_ma=period.amplitude_ma,
            phase="baseline" if in_baseline else "stimulation" if period.amplitude_ma else "off",
            unusable=judged.unusable,
            is_reference=baseline is not None and baseline.references[method] is window,
            magnitude=window.magnitude,
            triaxial=window.triaxial,
            iq_magnitude=baseline.iq([window], "magnitude") if baseline else None,
            iq_triaxial=baseline.iq([window], "triaxial") if baseline else None,
        )
