"""AV, AQ, the side-effect threshold and the therapeutic window of one test."""

from collections.abc import Sequence
from dataclasses import dataclass

from stillhand.protocol.profile import AqRule, Profile
from stillhand.protocol.results import RatingResult, SideEffectResult, StepResult, WindowKind
from stillhand.protocol.scales import CATEGORY_NAMES, Category, reaches
from stillhand.protocol.timeline import StimulationTest
from stillhand.protocol.validation import exact


def ratings_of(test: StimulationTest, profile: Profile) -> list[RatingResult]:
    """By rising amplitude. Of several ratings at one amplitude, the last stands."""
    latest = {}
    for observation in test.ratings:
        level = profile.scale.level_for(observation.event.rating or "")
        if level and observation.amplitude_ma > 0:
            latest[observation.amplitude_ma] = RatingResult(
                amplitude_ma=observation.amplitude_ma,
                rating=level,
                category=profile.scale.category(level, test.baseline_rating, profile.categories),
                event_id=observation.event.id,
            )
    return [latest[amplitude_ma] for amplitude_ma in sorted(latest)]


def best_rating(ratings: Sequence[RatingResult], profile: Profile) -> RatingResult | None:
    """The best rating, at the lowest amplitude that got it."""
    return min(
        ratings,
        key=lambda rating: (profile.scale.rank(rating.rating), rating.amplitude_ma),
        default=None,
    )


def visual_amplitude(best: RatingResult | None) -> float | None:
    return best.amplitude_ma if best and reaches(best.category, "D") else None


@dataclass(frozen=True)
class Suggestion:
    step: StepResult | None
    rule: AqRule | None
    reason: str


def quantitative_amplitude(
    steps: Sequence[StepResult], best: Category | None, profile: Profile
) -> Suggestion:
    rule: AqRule
    if profile.rules.aq == "match_visual" and best:
        if best == "E":
            return Suggestion(
                None, "match_visual", "The best rating shows no improvement to match."
            )
        rule = "match_visual"
        goal = f"in category {best} ({CATEGORY_NAMES[best]}){'' if best == 'A' else ' or better'}"
        goal += ", like the best rating"
        step = next((step for step in steps if reaches(step.category, best)), None)
    else:
        rule, limit = "threshold", profile.rules.aq_threshold_iq
        goal = f"above {limit:g}"
        step = next((step for step in steps if step.iq is not None and step.iq > limit), None)
    if all(step.iq is None for step in steps):
        return Suggestion(None, rule, "No step has an IQ.")
    if step is None:
        return Suggestion(None, rule, f"No amplitude has an IQ {goal}.")
    return Suggestion(step, rule, f"Lowest amplitude with an IQ {goal}.")


def side_effects_of(test: StimulationTest) -> list[SideEffectResult]:
    return [
        SideEffectResult(
            amplitude_ma=observation.amplitude_ma,
            effect=observation.event.effect or "",
            transient=bool(observation.event.transient),
            text=observation.event.text,
            event_id=observation.event.id,
        )
        for observation in test.side_effects
    ]


def side_effect_threshold(side_effects: Sequence[SideEffectResult]) -> float | None:
    return min((item.amplitude_ma for item in side_effects if not item.transient), default=None)


def lowest_below(
    side_effects: Sequence[SideEffectResult], threshold_ma: float | None
) -> SideEffectResult | None:
    """The persistent side effect that would lower the threshold the most, if any would."""
    lasting = (item for item in side_effects if not item.transient)
    lowest = min(lasting, key=lambda item: item.amplitude_ma, default=None)
    is_lower = lowest and (threshold_ma is None or lowest.amplitude_ma < threshold_ma)
    return lowest if is_lower else None


def therapeutic_window(
    effective_ma: float | None, threshold_ma: float | None, highest_tested_ma: float
) -> tuple[float | None, WindowKind]:
    if effective_ma is None:
        return None, "unknown"
    if threshold_ma is None:
        return exact(max(highest_tested_ma - effective_ma, 0)), "at_least"
    if threshold_ma <= effective_ma:
        return None, "none"
    return exact(threshold_ma - effective_ma), "bounded"
