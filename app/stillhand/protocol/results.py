"""The shape of results, the same for the command line, the API and the exports. Unknown is None."""

from typing import Literal
from uuid import UUID

from pydantic import BaseModel, ConfigDict

from stillhand.protocol.anatomy import Hemisphere, Limb, Placement, Trajectory
from stillhand.protocol.profile import AqRule, ImplantRule
from stillhand.protocol.scales import Category
from stillhand.tremor.measures import Measures, Method

Origin = Literal["live", "simulated", "replayed", "imported"]
Unusable = Literal["gap", "frozen", "clipped", "movement", "excluded"]
Flag = Literal[
    "no_usable_window",
    "no_baseline",
    "no_gravity",
    "weak_baseline",
    "borrowed_baseline",
    "within_baseline_range",
    "methods_disagree",
    "tremor_did_not_return",
    "no_sensor_on_limb",
    "baseline_not_rated",
    "rating_without_current",
    "earlier_side_effect",
    "side_effect_without_current",
]
# "at_least": no side effect was reached. "none": one came at or below the effective amplitude.
# "unknown": there is no effective amplitude.
WindowKind = Literal["bounded", "at_least", "none", "unknown"]


class Result(BaseModel):
    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True)


class Notice(Result):
    """A flag as one sentence that says what to do."""

    flag: Flag
    message: str


class UnusableSpan(Result):
    start_s: float
    end_s: float
    reason: Unusable


class StepResult(Result):
    amplitude_ma: float
    iq: float | None = None
    category: Category | None = None
    flags: list[Flag] = []
    # Why `iq` is None.
    reason: Unusable | Literal["too_short", "no_baseline", "blinded"] | None = None
    iq_magnitude: float | None = None
    iq_triaxial: float | None = None
    sd_g: float | None = None
    usable_windows: int = 0
    rating: str | None = None
    rating_category: Category | None = None


class RatingResult(Result):
    amplitude_ma: float
    rating: str
    category: Category | None
    event_id: UUID


class SideEffectResult(Result):
    amplitude_ma: float
    effect: str
    transient: bool
    text: str | None
    event_id: UUID


class BaselineResult(Result):
    """The reference window, by the profile's method."""

    start_s: float
    end_s: float
    sd_g: float
    triaxial_sd_g: float
    frequency_hz: float
    test_id: UUID  # another test's, if the baseline is borrowed


class PeriodResult(Result):
    amplitude_ma: float
    start_s: float
    end_s: float | None


class TestResult(Result):
    id: UUID
    hemisphere: Hemisphere
    trajectory: Trajectory
    depth_mm: float
    limb: Limb
    placement: Placement | None  # of the sensor that the test was measured with
    start_s: float
    end_s: float | None  # None while the test runs
    flags: list[Flag]
    notices: list[Notice]  # for the test's flags and its steps'
    periods: list[PeriodResult]
    baseline: BaselineResult | None
    baseline_rating: str | None
    steps: list[StepResult]
    ratings: list[RatingResult]
    side_effects: list[SideEffectResult]
    best_rating: str | None
    best_rating_category: Category | None
    av_ma: float | None
    aq_ma: float | None
    aq_rule: AqRule | None
    aq_reason: str | None
    aq_flags: list[Flag]  # the ones to show beside AQ
    side_effect_ma: float | None
    window_visual_ma: float | None
    window_visual_kind: WindowKind
    window_quantitative_ma: float | None
    window_quantitative_kind: WindowKind
    tremor_return_s: float | None
    unusable: list[UnusableSpan]


class WindowResult(Result):
    start_s: float
    end_s: float
    amplitude_ma: float
    phase: Literal["baseline", "stimulation", "off"]
    unusable: Unusable | None
    is_reference: bool
    magnitude: Measures | None
    triaxial: Measures | None
    iq_magnitude: float | None
    iq_triaxial: float | None


class TestDetail(Result):
    test: TestResult
    windows: list[WindowResult]


class Place(Result):
    trajectory: Trajectory
    depth_mm: float


class ChosenPlace(Place):
    contact: str | None
    reason: str | None
    event_id: UUID


class ImplantResult(Result):
    hemisphere: Hemisphere
    rule: ImplantRule
    visual: Place | None
    visual_reason: str
    visual_runner_up: Place | None
    quantitative: Place | None
    quantitative_reason: str
    quantitative_runner_up: Place | None
    # Where the effect within the window is strong enough for the rule to consider it.
    visual_candidates: list[Place]
    quantitative_candidates: list[Place]
    differ: bool | None  # None unless both exist
    chosen: ChosenPlace | None


class RecordingResult(Result):
    rate_hz: float | None
    duration_s: float
    origin: Origin | None


class TremorResult(Result):
    """Medians, by the triaxial method, over the recording's consecutive windows."""

    sd_g: float | None = None
    frequency_hz: float | None = None
    windows: int = 0
    unusable_windows: int = 0
    unusable: list[UnusableSpan] = []


class Results(Result):
    profile: str
    method: Method
    blinded: bool = False
    recording: RecordingResult
    tremor: TremorResult
    tests: list[TestResult]
    replaced_tests: list[TestResult]  # repeated later; on record, but in no decision
    implant: list[ImplantResult]
