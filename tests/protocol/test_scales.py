import pytest

from stillhand.protocol.scales import CategoryBounds
from tests.support.scripted import profile

BOUNDS = CategoryBounds()
UPDRS, RELATIVE = profile("center-2").scale, profile("center-1").scale


@pytest.mark.parametrize(
    ("iq", "category"),
    list(zip([87.6, 87.5, 62.6, 62.5, 37.6, 37.5, 12.5, 12.4, -200], "ABBCCDDEE", strict=True)),
)
def test_the_edges_of_each_category(iq, category):
    assert BOUNDS.category(iq) == category


def categories(scale, baseline):
    return "".join(scale.category(level, baseline, BOUNDS) or "?" for level in scale.levels)


def test_the_relative_scale():
    assert categories(RELATIVE, None) == "EDDDCCBBA"


@pytest.mark.parametrize(
    ("baseline", "from_4_to_0"),
    [
        ("4", "EDDDDCCCBBBBA"),
        ("3", "EEEEDDDCCCBBA"),
        ("2", "EEEEEEEDCCCBA"),
        # Counted in thirds, and held within B to D.
        ("3+", "EEEDDDCCCBBBA"),
        ("1", "EEEEEEEEEEDBA"),
        ("0", "EEEEEEEEEEEEE"),
        (None, "????????????A"),
    ],
)
def test_updrs_levels(baseline, from_4_to_0):
    assert categories(UPDRS, baseline) == from_4_to_0


@pytest.mark.parametrize(
    ("scale", "typed", "level"),
    [
        (RELATIVE, "2,5", "2.5"),
        (RELATIVE, "3.0", "3"),
        (RELATIVE, "2.4", None),
        (UPDRS, "2 −", "2-"),
        (UPDRS, "-2", None),
        (UPDRS, "²", None),
    ],
)
def test_spellings_of_a_level(scale, typed, level):
    assert scale.level_for(typed) == level
