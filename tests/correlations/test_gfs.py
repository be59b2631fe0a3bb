"""The GFS equations against the papers' own, written out again and solved another way."""

import numpy as np
import pytest
from fluids.packed_bed import Ergun
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from contactor_units.correlations import gfs_flooding, gfs_holdup, gfs_pressure_drop, particles
from contactor_units.correlations.gfs_slip import least_skeletal_velocity
from contactor_units.errors import FloodingError, ImpossibleStateError, InputError
from tests.correlations.points import HOT_SAND, ROES, at

G = 9.80665
D_EQ = 6 * 0.14 / (310 + 4 / 0.0755)
AR = 70e-6**3 * (2200 - 1.2) * 1.2 * G / 1.81e-5**2
RE = 0.05 * D_EQ * 1.2 / 1.81e-5


def drag(re):
    return 24 / re * (1 + 0.173 * re**0.6567) + 0.413 / (1 + 16300 * re**-1.09)


@pytest.mark.parametrize("size", [1e-6, 70e-6, 1e-3, 0.05])
def test_drag_balances_weight_at_the_terminal_velocity(size):
    u = particles.terminal_velocity(size, 2600, 1.2, 1.81e-5)
    re = 1.2 * u * size / 1.81e-5
    assert particles.drag_coefficient(re) == approx(drag(re))
    assert u**2 == approx(4 * size * G * (2600 - 1.2) / (3 * 1.2 * drag(re)), rel=1e-10)


def test_a_particle_lighter_than_the_gas_is_refused():
    with pytest.raises(InputError, match=r"gas_density .* below particle_density"):
        particles.terminal_velocity(1e-3, 50, 70, 2e-5)


@pytest.mark.parametrize("ratio", [1.0, 1.2, 2.7, 5.0])
def test_the_bound_on_the_skeletal_terminal_velocity_is_below_it_and_close(ratio):
    sizes = np.geomspace(1e-5, 0.01, 200)
    own, true = (particles.terminal_velocity(sizes, 800 * r, 20, 2e-5) for r in (1, ratio))
    share = least_skeletal_velocity(own, 20, 2e-5, sizes, 800, 800 * ratio) / true
    assert share.max() <= 1 + 1e-12
    assert share.min() >= ratio**-0.15 - 1e-12


def test_ergun_agrees_with_fluids():
    expected = Ergun(dp=0.004, voidage=0.6, vs=0.7, rho=1.2, mu=1.81e-5)
    assert particles.ergun_gradient(0.7, 1.2, 1.81e-5, 0.6, 0.004) == approx(expected)


@pytest.mark.parametrize(
    ("name", "c", "powers"),
    [
        ("unified", 6560.7, (1.29, -1.01, 0.521, 2.57, 1.52, 0.933)),
        ("preloading", 2196.2, (1.21, -0.88, 0.582, 2.41, 1.42, 0.279)),
        ("loading", 15570.7, (1.57, -1.24, 0.509, 2.93, 1.46, -1.45)),
    ],
)
def test_empirical_holdups(name, c, powers):
    groups = (RE, AR, 3.59**2 / (2200 * 1.2 * 0.05**2), 70e-6 / D_EQ, 0.14, 0.86)
    assert at(getattr(gfs_holdup, name), ROES) == approx(c * np.prod(np.power(groups, powers)))


@pytest.mark.parametrize(
    ("name", "c", "powers"),
    [
        ("empirical_preloading", 3.057, (0.44, -0.19, 0.12, -1.13, 0.51, -2.41)),
        ("empirical_loading", 3.528, (0.49, -0.18, 0.1, -1.35, 0.51, -2.41)),
    ],
)
def test_empirical_pressure_drops(name, c, powers):
    groups = (RE, AR, 3.59**2 / (2200**2 * G * D_EQ), D_EQ / 0.0755, 0.14, 0.86)
    expected = c * np.prod(np.power(groups, powers))
    assert at(getattr(gfs_pressure_drop, name), ROES) == approx(expected)


@pytest.mark.parametrize(
    ("both", "below", "above"),
    [
        (gfs_holdup.blended, gfs_holdup.preloading, gfs_holdup.loading),
        (
            gfs_pressure_drop.empirical,
            gfs_pressure_drop.empirical_preloading,
            gfs_pressure_drop.empirical_loading,
        ),
    ],
)
def test_a_blend_is_each_equation_on_its_own_side(both, below, above):
    low, high = at(below, ROES), at(above, ROES)
    blended = at(both, ROES, loading_velocity=np.array([1e9, 0.1, 0.05, 0.025, 1e-9]))
    assert blended == approx([low, low, (low + high) / 2, high, high], rel=1e-6)


def test_the_loading_velocity_satisfies_eq_6_as_printed():
    u = at(gfs_flooding.predojevic_loading, ROES)
    right = 0.1289 * AR**0.48 * (70e-6 / D_EQ) ** -1.11 * (1.2 * u / 3.59) ** 0.23 * 0.86**0.85
    assert u * D_EQ * 1.2 / 1.81e-5 == approx(right)


@pytest.mark.parametrize("flux", [1.32, 3.59, 6.13])
def test_roes_model_from_its_two_velocities(flux):
    def gas_velocity(holdup):
        return (0.31 - flux / (813 * holdup)) * (0.837 - holdup)

    point, preloaded = ROES | {"solids_flux": flux}, flux / (813 * 0.17)
    fold = minimize_scalar(lambda b: -gas_velocity(b), bounds=(0.01, 0.8), method="bounded")
    assert at(gfs_flooding.roes_flooding, point) == approx(-fold.fun, rel=1e-5)
    assert at(gfs_flooding.wallis_flooding, point) == approx(-fold.fun, rel=1e-5)
    assert at(gfs_flooding.roes_loading, point) == approx(gas_velocity(preloaded), rel=1e-5)
    assert at(gfs_holdup.roes, point) == approx(preloaded, rel=1e-5)
    loaded = (preloaded + fold.x) / 2
    assert at(gfs_holdup.roes, point, gas_velocity=gas_velocity(loaded)) == approx(loaded, rel=1e-5)
    with pytest.raises(FloodingError, match=r"1\.01 times"):
        at(gfs_holdup.roes, point, gas_velocity=-1.01 * fold.fun)


def test_flooding_never_exceeds_the_closed_form_and_has_no_spurious_branch():
    flux = np.geomspace(1e-3, 1e5, 2000)
    exact = np.maximum(np.sqrt(0.837 * 0.31) - np.sqrt(flux / 813), 0) ** 2
    ours = at(gfs_flooding.roes_flooding, ROES, solids_flux=flux)
    assert (ours > 0).all()
    assert (ours <= np.maximum(exact, 1e-6)).all()


@pytest.mark.parametrize(
    "change",
    [{"slip_velocity": 0.1}, {"solids_flux": 500}, {"slip_velocity": 0.1, "solids_flux": 500}],
)
def test_a_bed_that_always_loads_has_a_tiny_loading_velocity(change):
    assert 0 < at(gfs_flooding.roes_loading, ROES, **change) < 1e-3


def test_only_an_assumed_slip_gets_a_caution():
    assert "terminal velocity" in gfs_flooding.roes_flooding.caution(slip_is_measured=False)
    assert gfs_flooding.roes_flooding.caution(slip_is_measured=True) is None


@pytest.mark.parametrize(
    ("model", "scale"), [(gfs_holdup.psi, 1), (gfs_holdup.psi_hydraulic, 0.86)]
)
@pytest.mark.parametrize("p", [ROES, HOT_SAND], ids=["roes", "sand"])
def test_psi_solves_eqs_15_to_19(model, scale, p):
    rho, size = p["skeletal_density"], p["particle_diameter"]
    void = scale * 2 * p["equivalent_diameter"] / (3 * 0.14)
    psi = 0.4186 * np.sqrt(p["gas_density"] / rho * void / size) + 0.0042
    terminal = at(particles.terminal_velocity, p, particle_density=rho)

    def excess(beta):
        return beta * psi * (terminal - p["gas_velocity"] / (0.837 - beta)) - p["solids_flux"] / rho

    assert at(model, p) == approx(brentq(excess, 0, 0.15))
    fold = (np.sqrt(0.837 * terminal) - np.sqrt(p["solids_flux"] / rho / psi)) ** 2
    assert 0.88 * fold < at(model.capacity, p) <= fold


def test_ergun_plus_drag_by_eqs_22_to_26():
    p, room = HOT_SAND | {"gas_velocity": 0.5, "holdup": 0.002}, 0.835
    slip = 0.8 / (2600 * 0.002) + 0.5 / room
    solids = 0.75 * drag(0.45 * slip * 4e-4 / 3.8e-5) * 0.002 * 0.45 * slip**2 / (room * 4e-4)
    packing = Ergun(p["equivalent_diameter"], room, 0.5, 0.45, 3.8e-5)
    assert at(gfs_pressure_drop.ergun_drag, p) == approx(packing + solids, rel=1e-6)
    assert at(
        gfs_pressure_drop.ergun_drag, p, viscous_constant=300, inertial_constant=3.5
    ) == approx(2 * packing + solids, rel=1e-6)


def test_the_drag_stops_at_the_buoyant_weight():
    packing = Ergun(D_EQ, 0.837 - 0.026, 0.05, 1.2, 1.81e-5)
    solids = at(gfs_pressure_drop.ergun_drag, ROES, holdup=0.026) - packing
    assert solids == approx(0.026 * (813 - 1.2) * G, rel=1e-5)
    assert gfs_pressure_drop.relative_pressure_drop(solids, 0.026, 813) == approx(1, rel=2e-3)


@pytest.mark.parametrize(("flux", "share"), [(4.0, (1.15 * 0.125 + 0.25) / 2), (0.01, 1.0)])
def test_roes_pressure_drop(flux, share):
    ours = at(gfs_pressure_drop.roes, ROES, solids_flux=flux, holdup=0.03, flooding_velocity=0.2)
    assert ours == approx(Ergun(D_EQ, 0.86, 0.05, 1.2, 1.81e-5) + share * 0.03 * 813 * G, rel=1e-5)


def test_trickle_pressure_drop_by_eq_7():
    free = 0.86 - 0.023 * 813 / 475 - 3.59 / (2200 * 0.17 * 0.025)
    corrected = (0.05 + 3.59 / 2200 * 0.975 / 0.025) / free
    ours = at(gfs_pressure_drop.trickle, ROES, holdup=3.59 / (813 * 0.17))
    assert ours == approx(Ergun(D_EQ, 0.86, 0.86 * corrected, 1.2, 1.81e-5), rel=1e-4)


def test_trickles_that_fill_the_bed_are_refused():
    with pytest.raises(ImpossibleStateError, match="trickle_voidage"):
        at(gfs_pressure_drop.trickle, ROES, holdup=0.075)
    assert "trickle_voidage" in gfs_pressure_drop.trickle.caution_with(ROES | {"holdup": 0.075})
    assert at(gfs_pressure_drop.trickle, ROES, holdup=0.075, trickle_voidage=0.9) > 0


def test_a_holdup_that_leaves_no_room_is_refused():
    with pytest.raises(ImpossibleStateError, match="voidage"):
        at(gfs_pressure_drop.ergun_drag, ROES, holdup=0.85)
    with pytest.raises(ImpossibleStateError, match="voidage"):
        at(gfs_holdup.preloading, ROES, solids_flux=75)
