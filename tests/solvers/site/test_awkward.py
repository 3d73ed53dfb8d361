"""Sites on which two solves can agree and both be wrong."""

import math

import numpy as np
import pytest
from scipy.special import ellipe, ellipk

from solvers.ground import Layer
from solvers.site import Circle, Column
from tests.solvers.site.cases import (
    CONCRETE,
    GIBSON,
    MODULUS,
    NU,
    SUBGRADE,
    area,
    assert_close,
    box,
    pad,
    raft,
    run,
    values,
)

FORCE = 1e6
CENTRAL = [Column(x=0, y=0, force=FORCE)]
# Boussinesq: beside a rigid disc of radius a, the ground settles by this times asin(a/r)/a.
SPREAD = FORCE * (1 - NU) / (2 * math.pi * MODULUS)


@pytest.mark.parametrize(("length", "width", "a", "b"), [(6, 4, 0.36, 0.46), (8, 3, 0.12, 0.04)])
def test_on_springs_a_load_near_a_corner_bears_on_a_triangle(length, width, a, b):
    """By statics the pressure is a tetrahedron, whose base has sides of 4a and 4b."""
    load = Column(x=length / 2 - a, y=width / 2 - b, force=FORCE)
    (own,) = run(pad(box(length, width), [load], lift_off=True), layers=GIBSON).foundations
    peak = 3 * FORCE / (8 * a * b) / SUBGRADE
    tilts = peak / np.array([4 * a, 4 * b])
    assert_close([own.tilt_x, own.tilt_y], tilts, 1e-2)
    assert_close([own.max_settlement, own.min_settlement], [peak, peak - tilts @ (length, width)], 1e-2)


@pytest.mark.parametrize("length", [3, 14])
def test_on_springs_a_pad_tilts_by_its_moment_over_its_second_moment(length):
    (own,) = run(pad(box(length, 2), [Column(x=0, y=0.3, force=FORCE)]), layers=GIBSON).foundations
    assert own.tilt_y == pytest.approx(0.3 * FORCE / (SUBGRADE * length * 2**3 / 12), rel=1e-2)


def test_on_springs_a_point_just_within_the_contact_bears():
    """By statics the pressure is a wedge, three times as wide as the load is inside the edge."""
    footing = pad(box(6, 4), [Column(x=2, y=0, force=FORCE)], lift_off=True)
    (point,) = run(footing, layers=GIBSON, points=[(0.08, -1.8, 0)]).points
    assert point.vertical_stress == pytest.approx(2 * FORCE / (4 * 3**2) * 0.08, rel=0.1)


@pytest.mark.parametrize(("radius", "angle"), [(4.7, 0.5), (4.9, 1.1), (4.98, 0)])
def test_a_point_just_within_a_rigid_discs_rim_bears_boussinesqs_pressure(radius, angle):
    """Undrained, the water takes all of it at the surface."""
    clay = [Layer(shear_modulus=MODULUS, poisson_ratio=NU, permeability=1e-9)]
    place = radius * math.cos(angle), radius * math.sin(angle), 0
    (point,) = run(pad(Circle(radius=5), CENTRAL), layers=clay, condition="undrained", points=[place]).points
    pressure = FORCE / (2 * math.pi * 5 * math.sqrt(5**2 - radius**2))
    assert [point.vertical_stress, point.pore_pressure] == pytest.approx([pressure] * 2, rel=0.1)


@pytest.mark.parametrize(("r", "angle"), [(5.002, 0), (5.01, 0.5)])
def test_a_point_just_beyond_a_rigid_discs_rim_settles_as_boussinesq_found(r, angle):
    result = run(pad(Circle(radius=5), CENTRAL), points=[(r * math.cos(angle), r * math.sin(angle), 0)])
    assert result.points[0].settlement == pytest.approx(SPREAD * math.asin(5 / r) / 5, rel=1e-2)


def test_an_unloaded_area_settles_most_at_the_corner_of_a_pad_that_it_touches_and_just_as_far():
    """The ground's surface is continuous."""
    layer = Layer(thickness=1, shear_modulus=MODULUS, poisson_ratio=NU)
    footing = pad(box(4, 4), [Column(x=0.3, y=0.3, force=FORCE)])
    own, beside = run(footing, area(box(2, 6, 3, 0.3), []), layers=[layer]).foundations
    assert beside.max_settlement == pytest.approx(own.max_settlement, rel=1e-2)


def test_a_limp_unloaded_slab_takes_the_curvature_of_boussinesqs_bowl():
    r, thickness = 8, 0.02
    slab = raft(box(2, 2, r), [], [(r, 0)], thickness)
    (station,) = run(pad(Circle(radius=1), CENTRAL), slab).foundations[1].stations
    radial, hoop = SPREAD / r**2 * np.array([(2 * r**2 - 1) / (r**2 - 1), -1]) / math.sqrt(r**2 - 1)
    rigidity = CONCRETE * thickness**3 / (12 * (1 - 0.2**2))
    expected = -rigidity * np.array([radial + 0.2 * hoop, hoop + 0.2 * radial])
    assert_close([station.moment_x, station.moment_y], expected, 1e-2)


def _rigid_rings(bounds, forces, count=150):
    """Their settlements, by collocation on thin rings of even pressure, each a difference of Love's discs."""
    shares = np.sin(np.linspace(0, np.pi / 2, count + 1)) ** 2
    cuts = np.array([np.interp(shares**2 * (3 - 2 * shares), (0, 1), own) for own in bounds])
    inner, outer = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    r = (inner + outer)[:, None] / 2

    def disc(radius):
        m = (np.minimum(r, radius) / np.maximum(r, radius)) ** 2
        shape = np.where(r < radius, radius * ellipe(m), r * (ellipe(m) - (1 - m) * ellipk(m)))
        return 2 * (1 - NU) / (np.pi * MODULUS) * shape

    owners = np.repeat(np.eye(len(bounds)), count, axis=0)
    stiffness = owners.T * np.pi * (outer**2 - inner**2) @ np.linalg.solve(disc(outer) - disc(inner), owners)
    return np.linalg.solve(stiffness, forces)


def test_a_disc_drags_down_a_ring_that_touches_it_as_across_a_joint_of_two_millimetres():
    result = run(pad(Circle(radius=1), CENTRAL), pad(Circle(radius=1.3, inner_radius=1), []))
    expected = _rigid_rings([(0, 0.999), (1.001, 1.3)], [FORCE, 0])
    assert_close(values(result.foundations, "mean_settlement"), expected, 1e-2)
