"""The suggested implant position of a hemisphere, once from AV and once from AQ."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

from stillhand.protocol.anatomy import TRAJECTORIES, Hemisphere, depth_in_words
from stillhand.protocol.events import Event
from stillhand.protocol.profile import Profile
from stillhand.protocol.results import ChosenPlace, ImplantResult, Place, TestResult
from stillhand.protocol.scales import CATEGORY_NAMES, Category, reaches
from stillhand.protocol.validation import exact
from stillhand.protocol.wording import amplitude_in_words, window_in_words


@dataclass(frozen=True)
class _Candidate:
    place: Place
    effective_ma: float
    window_ma: float
    at_least: bool

    @property
    def in_words(self) -> str:
        return f"{self.place.trajectory.capitalize()}, {depth_in_words(self.place.depth_mm)}"

    @property
    def window_in_words(self) -> str:
        size = window_in_words(self.window_ma, "at_least" if self.at_least else "bounded")
        return f"{size}, starting at {amplitude_in_words(self.effective_ma)}"


def _place(test: TestResult) -> Place:
    return Place(trajectory=test.trajectory, depth_mm=test.depth_mm)


def _visual(test: TestResult, wanted: Category) -> _Candidate | None:
    if test.av_ma is None or test.window_visual_ma is None:
        return None
    if not reaches(test.best_rating_category, wanted):
        return None
    at_least = test.window_visual_kind == "at_least"
    return _Candidate(_place(test), test.av_ma, test.window_visual_ma, at_least)


def _quantitative(test: TestResult, wanted: Category) -> _Candidate | None:
    if test.aq_ma is None or test.window_quantitative_ma is None:
        return None
    threshold_ma = inf if test.side_effect_ma is None else test.side_effect_ma
    inside = [step for step in test.steps if test.aq_ma <= step.amplitude_ma < threshold_ma]
    if not any(reaches(step.category, wanted) for step in inside):
        return None
    at_least = test.window_quantitative_kind == "at_least"
    return _Candidate(_place(test), test.aq_ma, test.window_quantitative_ma, at_least)


def _deepest(candidates: Sequence[_Candidate], profile: Profile) -> tuple[list[_Candidate], str]:
    large_ma = profile.rules.large_window_ma
    large = amplitude_in_words(large_ma)
    ranked = sorted(
        (candidate for candidate in candidates if candidate.window_ma >= large_ma),
        key=lambda item: (-item.place.depth_mm, -item.window_ma, item.effective_ma),
    )
    if not ranked:
        return [], f"No effective position has a window of {large} or more."
    return ranked, (
        f"{ranked[0].in_words}, is the deepest position with a window of {large} or more "
        f"({ranked[0].window_in_words}). The distal border of contact 0 goes there."
    )


def _adjacent(
    candidates: Sequence[_Candidate], tests: Sequence[TestResult], profile: Profile
) -> tuple[list[_Candidate], str]:
    window_at = {(c.place.trajectory, c.place.depth_mm): c.window_ma for c in candidates}
    planned_mm = set(profile.positions.depths_mm)
    tested_mm = defaultdict(set)
    for test in tests:
        tested_mm[test.trajectory].add(test.depth_mm)

    def neighbours_ma(place: Place) -> tuple[float, float]:
        """A planned depth that was skipped is a neighbour too, and no candidate."""
        # Off the plan, only tested depths say how far apart positions are.
        also_mm = planned_mm if place.depth_mm in planned_mm else set()
        depths_mm = [-inf, *sorted(tested_mm[place.trajectory] | also_mm), inf]
        index = depths_mm.index(place.depth_mm)
        return (
            window_at.get((place.trajectory, depths_mm[index - 1]), 0.0),
            window_at.get((place.trajectory, depths_mm[index + 1]), 0.0),
        )

    def rank(candidate: _Candidate) -> tuple[float, ...]:
        three_ma = (candidate.window_ma, *neighbours_ma(candidate.place))
        return -min(three_ma), -exact(sum(three_ma)), candidate.effective_ma, -candidate.window_ma

    ranked = sorted(candidates, key=rank)
    above, below = (
        amplitude_in_words(size_ma) if size_ma else "none"
        for size_ma in neighbours_ma(ranked[0].place)
    )
    return ranked, (
        f"{ranked[0].in_words}, has the best run of adjacent windows: its own is "
        f"{ranked[0].window_in_words}, with {above} above it and {below} below."
    )


def _suggest(
    tests: Sequence[TestResult],
    as_candidate: Callable[[TestResult, Category], _Candidate | None],
    profile: Profile,
) -> tuple[Place | None, Place | None, str]:
    """The choice, the runner-up and the reason."""
    wanted = profile.rules.implant_min_category
    candidates = [candidate for test in tests if (candidate := as_candidate(test, wanted))]
    if not candidates:
        effect = f"category {wanted} ({CATEGORY_NAMES[wanted]})"
        return None, None, f"No position has a window with an effect that reaches {effect}."
    if profile.rules.implant == "deepest":
        ranked, reason = _deepest(candidates, profile)
    else:
        ranked, reason = _adjacent(candidates, tests, profile)
    places = [*(candidate.place for candidate in ranked), None, None]
    return places[0], places[1], reason


def implant_result(
    hemisphere: Hemisphere, tests: Sequence[TestResult], decision: Event | None, profile: Profile
) -> ImplantResult:
    # A full tie goes to the more central, then the deeper position, whatever the order of testing.
    tests = sorted(tests, key=lambda test: (TRAJECTORIES.index(test.trajectory), -test.depth_mm))
    visual, visual_runner_up, visual_reason = _suggest(tests, _visual, profile)
    measured, measured_runner_up, measured_reason = _suggest(tests, _quantitative, profile)
    wanted = profile.rules.implant_min_category
    chosen = None
    if decision and decision.trajectory and decision.depth_mm is not None:
        chosen = ChosenPlace(
            trajectory=decision.trajectory,
            depth_mm=decision.depth_mm,
            contact=decision.contact,
            reason=decision.text,
            event_id=decision.id,
        )
    return ImplantResult(
        hemisphere=hemisphere,
        rule=profile.rules.implant,
        visual=visual,
        visual_reason=visual_reason,
        visual_runner_up=visual_runner_up,
        quantitative=measured,
        quantitative_reason=measured_reason,
        quantitative_runner_up=measured_runner_up,
        visual_candidates=[_place(test) for test in tests if _visual(test, wanted)],
        quantitative_candidates=[_place(test) for test in tests if _quantitative(test, wanted)],
        differ=visual != measured if visual and measured else None,
        chosen=chosen,
    )
