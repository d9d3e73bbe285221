"""Statistics of paired values. Each carries its n, and says why when it has no answer."""

from collections.abc import Sequence

import numpy as np
import scipy

from stillhand.protocol.results import Result

MIN_PAIRS = 10
_MOST_FOR_EXACT_P = 50


class Share(Result):
    count: int
    n: int
    percent: float | None


class Correlation(Result):
    n: int
    rho: float | None = None
    p: float | None = None
    reason: str | None = None  # why there is none


class SignedRank(Result):
    n: int
    # Pairs whose first value is higher, and lower. The rest are equal and are not ranked.
    higher: int
    lower: int
    statistic: float | None = None  # the smaller sum of ranks
    p: float | None = None
    reason: str | None = None  # why there is none


class Box(Result):
    """Whiskers end at the last values within 1.5 interquartile ranges of the box."""

    n: int
    mean: float
    sd: float | None
    whisker_low: float
    lower_quartile: float
    median: float
    upper_quartile: float
    whisker_high: float
    outliers: list[float]  # each value once


def share(count: int, n: int) -> Share:
    return Share(count=count, n=n, percent=100 * count / n if n else None)


def spearman(first: Sequence[float], second: Sequence[float]) -> Correlation:
    n = len(first)
    if n < MIN_PAIRS:
        return Correlation(n=n, reason=_too_few(n))
    if len(set(first)) == 1 or len(set(second)) == 1:
        return Correlation(n=n, reason="One of the two never varies.")
    result = scipy.stats.spearmanr(first, second)
    return Correlation(n=n, rho=float(result.statistic), p=float(result.pvalue))


def signed_rank(first: Sequence[float], second: Sequence[float]) -> SignedRank:
    """Wilcoxon's two-sided test."""
    # Rounded, so that 0.6 - 0.4 ties with 0.4 - 0.2.
    differences = np.subtract(first, second).round(6)
    counts = SignedRank(
        n=len(differences), higher=int((differences > 0).sum()), lower=int((differences < 0).sum())
    )
    if counts.n < MIN_PAIRS:
        return counts.model_copy(update={"reason": _too_few(counts.n)})
    if not differences.any():
        return counts.model_copy(update={"reason": "No pair differs."})
    differences = differences[differences != 0]
    result = scipy.stats.wilcoxon(differences, method="asymptotic")  # type: ignore[call-overload]
    statistic, p = float(result.statistic), float(result.pvalue)
    if len(differences) <= _MOST_FOR_EXACT_P:
        p = _exact_p(scipy.stats.rankdata(np.abs(differences)).tolist(), statistic)
    return counts.model_copy(update={"statistic": statistic, "p": p})


def _exact_p(ranks: Sequence[float], smaller_sum: float) -> float:
    """Over every way to sign the ranks. With ties, SciPy tries each in turn, for seconds."""
    chances = np.ones(1)  # by twice the sum, since tied ranks may end in a half
    for rank in ranks:
        zeros = np.zeros(round(2 * rank))
        chances = (np.r_[chances, zeros] + np.r_[zeros, chances]) / 2
    return min(1.0, 2 * float(chances[: round(2 * smaller_sum) + 1].sum()))


def box(values: Sequence[float]) -> Box | None:
    if not values:
        return None
    lower, median, upper = np.percentile(values, [25, 50, 75]).round(6).tolist()
    reach = 1.5 * (upper - lower) + 1e-9
    within = [value for value in values if lower - reach <= value <= upper + reach]
    return Box(
        n=len(values),
        mean=round(float(np.mean(values)), 6),
        sd=round(float(np.std(values, ddof=1)), 6) if len(values) > 1 else None,
        whisker_low=min([*within, lower]),
        lower_quartile=lower,
        median=median,
        upper_quartile=upper,
        whisker_high=max([*within, upper]),
        outliers=sorted(set(values) - set(within)),
    )


def _too_few(n: int) -> str:
    return f"Too few pairs: {n} of the {MIN_PAIRS} needed."
