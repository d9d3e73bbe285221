"""The baseline that a test's windows are compared with."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from uuid import UUID

from stillhand.tremor.measures import Measures, Method, improvement
from stillhand.tremor.windows import Window


def measures_of(window: Window, method: Method) -> Measures:
    """For a usable window, which always has measures."""
    measures = window.by(method)
    assert measures
    return measures


@dataclass(frozen=True)
class Baseline:
    test_id: UUID
    windows: Sequence[Window]  # usable, and at least one

    @cached_property
    def references(self) -> dict[Method, Window]:
        """By each method, the window with the most tremor."""

        def strongest(method: Method) -> Window:
            return max(self.windows, key=lambda window: measures_of(window, method).sd_g)

        return {"magnitude": strongest("magnitude"), "triaxial": strongest("triaxial")}

    def suits(self, method: Method) -> bool:
        """The magnitude follows motion along gravity, so it means nothing without gravity."""
        return method != "magnitude" or self.references[method].has_gravity

    def reference(self, method: Method) -> Measures:
        return measures_of(self.references[method], method)

    def quietest_sd_g(self, method: Method) -> float:
        return min(measures_of(window, method).sd_g for window in self.windows)

    def iq(self, windows: Sequence[Window], method: Method) -> float | None:
        """The mean over usable `windows`, to two decimals: categories follow the number shown."""
        if not self.suits(method):
            return None
        reference = self.reference(method)
        each = [improvement(reference, measures_of(window, method)) for window in windows]
        known = [value for value in each if value is not None]
        return round(fmean(known), 2) + 0.0 if known else None
