"""Finds straight lines along which the times of two trains of edges pair up."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stillhand.tremor.samples import FloatArray

IntArray = NDArray[np.intp]
BoolArray = NDArray[np.bool_]

_MOST_ANCHORS = 60
_NEIGHBOURS = 10
_SEEDS_PER_ANCHOR = 3
# Added to the times of each kind of edge, so that one sorted array keeps the kinds apart.
_KINDS_APART_S = 1e7


@dataclass(frozen=True)
class Train:
    """Edges by rising time, as (n,) arrays. Only edges of the same `kind` can pair up."""

    time_s: FloatArray
    kind: IntArray
    moment: IntArray  # shared by edges that were not timed independently

    @classmethod
    def of(cls, time_s: object, kind: object = 0, moment: object = None) -> Self:
        times_s = np.asarray(time_s, np.float64)
        kinds = np.zeros(len(times_s), np.intp) + np.asarray(kind, np.intp)
        moments = np.arange(len(times_s)) if moment is None else np.asarray(moment, np.intp)
        order = np.argsort(times_s, kind="stable")
        return cls(times_s[order], kinds[order], moments[order])

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, chosen: BoolArray) -> "Train":
        return Train(self.time_s[chosen], self.kind[chosen], self.moment[chosen])


@dataclass(frozen=True)
class Precision:
    tolerance_s: float  # beyond which two edges are not the same one
    jitter_s: float  # typical
    max_drift: float


@dataclass(frozen=True)
class Fit:
    """Their time = `offset_s` + (1 + `drift`) × our time."""

    offset_s: float
    drift: float

    def theirs_s(self, ours_s: FloatArray) -> FloatArray:
        return self.offset_s + (1 + self.drift) * ours_s

    def ours_s(self, theirs_s: FloatArray) -> FloatArray:
        return (theirs_s - self.offset_s) / (1 + self.drift)


def fit_line(ours_s: FloatArray, theirs_s: FloatArray, precision: Precision) -> Fit:
    """Least squares without outliers. Where the span is too short to show drift, it tends to 0."""
    kept = np.ones(len(ours_s), bool)
    for _ in range(2):
        middle_s, apart_s = ours_s[kept].mean(), (theirs_s - ours_s)[kept]
        along_s = ours_s[kept] - middle_s
        prior_s2 = (2 * precision.jitter_s / precision.max_drift) ** 2
        drift = float(along_s @ (apart_s - apart_s.mean()) / (along_s @ along_s + prior_s2))
        fit = Fit(float(apart_s.mean() - drift * middle_s), drift)
        error_s = np.abs(theirs_s - fit.theirs_s(ours_s))
        kept = error_s <= max(5 * float(np.median(error_s)), 3 * precision.jitter_s)
    return fit


class Search:
    def __init__(self, ours: Train, theirs: Train, precision: Precision) -> None:
        self._ours, self._theirs, self._precision = ours, theirs, precision
        self._kind_s = ours.kind * _KINDS_APART_S
        keys_s = theirs.time_s + theirs.kind * _KINDS_APART_S
        self._order = np.argsort(keys_s)
        self._keys_s = keys_s[self._order]

    def pairings(self) -> Iterator[tuple[IntArray, IntArray]]:
        """For each promising line, the indices of our edges and of their partners."""
        explained: set[tuple[int, int]] = set()
        for seed in self._seeds():
            if seed in explained:
                continue
            mine, others = self._pair(self._line_through(*seed))
            for _ in range(2):
                if len(mine) > 2:
                    times_s = self._ours.time_s[mine], self._theirs.time_s[others]
                    mine, others = self._pair(fit_line(*times_s, self._precision))
            explained.update(zip(mine.tolist(), others.tolist(), strict=True))
            if len(mine) > 2:
                yield mine, others

    def _seeds(self) -> list[tuple[int, int]]:
        """Pairs of edges whose neighbours pair up too, the best first."""
        ours, theirs, precision = self._ours, self._theirs, self._precision
        if min(len(ours), len(theirs)) < 3:
            return []
        seeds = []
        for anchor in np.unique(np.linspace(0, len(ours) - 1, _MOST_ANCHORS).astype(int)):
            near = np.argsort(np.abs(ours.time_s - ours.time_s[anchor]))[1 : _NEIGHBOURS + 1]
            after_s = ours.time_s[near] - ours.time_s[anchor]
            _, error_s = self._nearest(theirs.time_s[:, None] + after_s + self._kind_s[near])
            closeness = error_s / (precision.tolerance_s + precision.max_drift * np.abs(after_s))
            score = np.where(closeness <= 1, 1 - closeness / 4, 0).sum(axis=1)
            score[theirs.kind != ours.kind[anchor]] = 0
            best = np.argsort(-score)[:_SEEDS_PER_ANCHOR]
            seeds += [(-score[n], int(anchor), int(n)) for n in best if score[n] > 1]
        return [(anchor, partner) for _, anchor, partner in sorted(seeds)]

    def _line_through(self, anchor: int, partner: int) -> Fit:
        """One pair leaves only the drift open, and every other possible pair votes for a range."""
        tolerance_s, max_drift = self._precision.tolerance_s, self._precision.max_drift
        ours_s, theirs_s = self._ours.time_s[anchor], self._theirs.time_s[partner]
        after_s = self._ours.time_s - ours_s
        expected_s = theirs_s + after_s + self._kind_s
        slack_s = tolerance_s + max_drift * np.abs(after_s)
        first = self._keys_s.searchsorted(expected_s - slack_s)
        counts = np.where(after_s, self._keys_s.searchsorted(expected_s + slack_s) - first, 0)
        voter = np.repeat(np.arange(len(counts)), counts)
        other = first[voter] + np.arange(len(voter)) - np.repeat(counts.cumsum() - counts, counts)
        wish = (self._keys_s[other] - expected_s[voter]) / after_s[voter]
        leeway = tolerance_s / np.abs(after_s[voter])
        lows = np.sort(np.maximum(wish - leeway, -max_drift))
        highs = np.sort(np.minimum(wish + leeway, max_drift))
        drift = 0.0
        if len(lows):
            closed = np.minimum(highs.searchsorted(lows), len(lows) - 1)
            votes = np.arange(len(lows)) - closed
            drifts = ((lows + highs[closed]) / 2)[votes == votes.max()]
            drift = float(drifts[np.abs(drifts).argmin()])
        return Fit(float(theirs_s - (1 + drift) * ours_s), drift)

    def _pair(self, fit: Fit) -> tuple[IntArray, IntArray]:
        others, error_s = self._nearest(fit.theirs_s(self._ours.time_s) + self._kind_s)
        mine = np.flatnonzero(error_s <= self._precision.tolerance_s)
        mine = mine[np.argsort(error_s[mine])]
        mine = np.sort(mine[np.unique(others[mine], return_index=True)[1]])
        return mine, others[mine]

    def _nearest(self, keys_s: FloatArray) -> tuple[IntArray, FloatArray]:
        after = self._keys_s.searchsorted(keys_s).clip(1, len(self._keys_s) - 1)
        nearest = after - (keys_s - self._keys_s[after - 1] < self._keys_s[after] - keys_s)
        return self._order[nearest], np.abs(self._keys_s[nearest] - keys_s)
