import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from stillhand.errors import InvalidInputError
from stillhand.sensors.calibration import SideCollector, fit_calibration
from stillhand.tremor.samples import Samples

SIDES_G = np.vstack([np.eye(3), -np.eye(3)])


@pytest.mark.parametrize(
    ("offset_g", "gain"),
    [((0.3, -0.2, 0.9), (0.9, 1.1, 1.05)), ((-1.7, -1.7, -1.7), (1.51, 1.51, 1.51))],
)
def test_offset_and_gain_are_found_from_tilted_sides_in_any_order(offset_g, gain):
    rng = np.random.default_rng(0)
    tilted_g = Rotation.from_rotvec(rng.normal(0, 0.1, (6, 3))).apply(rng.permutation(SIDES_G))
    calibration = fit_calibration(tilted_g / gain + offset_g)
    assert calibration.offset_g == pytest.approx(offset_g, abs=1e-4)
    assert calibration.gain == pytest.approx(gain, abs=1e-4)


@pytest.mark.parametrize(
    "poses_g",
    [
        SIDES_G[[0, 1, 2, 3, 4, 4]],
        SIDES_G * [1, 1, 0.001],
        SIDES_G * 3,
        SIDES_G * 1e300,
        Rotation.from_rotvec([0, 0, 0.6]).apply(SIDES_G),
    ],
)
def test_readings_that_are_no_six_sides_are_refused(poses_g):
    with pytest.raises(InvalidInputError):
        fit_calibration(poses_g)


def test_a_side_is_noted_once_and_only_when_still():
    rng, sides, clock_s = np.random.default_rng(0), SideCollector(), 0
    for side, duration_s, noise_g in [
        (0, 2, 0.01),
        (1, 1, 0.01),
        (2, 3, 0.1),
        (0, 2, 0),
        (3, 2, 0),
    ]:
        for _ in range(duration_s * 10):
            acc_g = SIDES_G[side] + rng.normal(0, noise_g, (10, 3))
            sides.add(Samples.of(clock_s + np.arange(10) / 100, acc_g))
            clock_s += 0.1
    assert np.array(sides.poses_g) == pytest.approx(SIDES_G[[0, 3]], abs=0.005)
