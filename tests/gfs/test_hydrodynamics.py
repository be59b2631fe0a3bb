"""Flooding, holdup, pressure drop and residence time, through the unit."""

import math

import numpy as np
import pytest
from fluids.drag import v_terminal
from fluids.packed_bed import Ergun

from contactor_units import Adsorbate, rate
from contactor_units.errors import FloodingError
from tests.configurations import ADSORBER, CONSTANT_GFS, SAND
from tests.core.constant_properties import sand
from tests.gfs.reference import GRAVITY

RIG_AREA = math.pi / 4 * 0.0755**2
EQUIVALENT = 6 * 0.14 / (310 + 4 / 0.0755)


def roes_rig(flux=3.59, velocity=0.05, **options):
    """Roes and van Swaaij (1979): cracking catalyst on Pall rings."""
    return CONSTANT_GFS.but(
        falling=lambda: sand(dens_mass=813.0, dens_mass_skeletal=2200.0, particle_dia=70e-6),
        gas_feed={"flow_mol": velocity * RIG_AREA * 1.2 / 0.029},
        falling_feed={"flow_mass": flux * RIG_AREA, "temperature": 300.0},
        options={"slip_velocity": 0.31, "finite_elements": 2} | options,
        fixed={"diameter": 0.0755, "length": 1.0, "holdup_static": 0.023},
    ).build()


@pytest.mark.parametrize(
    ("flux", "flooding", "loading"),
    [(1.32, 0.2200, 0.1158), (3.59, 0.1962, 0.1135), (6.13, 0.1785, 0.1110)],
)
def test_roes_flooding_and_loading_points(flux, flooding, loading):
    result = rate(roes_rig(flux, holdup="roes"))
    assert result.velocity_flooding == pytest.approx(flooding, abs=6e-5)
    assert result.velocity_loading == pytest.approx(loading, abs=6e-5)
    assert result.holdup_dynamic == pytest.approx(flux / 813 / 0.17, rel=2e-3)
    assert result.regime == "preloading"


def test_roes_holdup_above_the_loading_point_is_the_smaller_root():
    result = rate(roes_rig(velocity=0.17, holdup="roes"))
    j, room = 3.59 / 813, 0.86 - 0.023
    roots = np.roots([0.31, 0.17 - j - 0.31 * room, j * room])
    assert result.holdup_dynamic == pytest.approx(roots.min(), rel=2e-3)
    assert result.regime == "loading"


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("unified", 0.02507),
        ("preloading", 0.02681),
        ("loading", 0.02236),
        ("blended", 0.02681),
        (None, 0.02681),
    ],
)
def test_the_empirical_holdups_on_roes_rig(model, expected):
    result = rate(roes_rig(holdup=model))
    assert result.holdup_dynamic == pytest.approx(expected, rel=1e-3)
    assert result.velocity_loading == pytest.approx(0.0749, abs=6e-5)
    assert result.conditions["equivalent_diameter"] == pytest.approx(2.314e-3, rel=2e-4)


def test_the_default_slip_is_the_terminal_velocity():
    result = rate(roes_rig(velocity=0.03, slip_velocity=None))
    terminal = result.conditions["terminal_velocity"]
    # Other drag laws than Turton and Levenspiel's differ by a few per cent.
    assert terminal == pytest.approx(v_terminal(70e-6, 813, 1.2, 1.81e-5), rel=0.08)
    expected = (math.sqrt(0.837 * terminal) - math.sqrt(3.59 / 813)) ** 2
    assert result.velocity_flooding == pytest.approx(expected, rel=1e-4)


def test_pressure_drop_is_ergun_plus_drag():
    """Review eqs. 14 and 22 to 26, for sand, whose drag is well below its weight."""
    result = rate(CONSTANT_GFS.but(options={"pressure_drop": "ergun_drag"}).build())
    u, holdup = result.velocity_gas, result.holdup_dynamic
    room = 0.86 - 0.02 - holdup
    slip = 2.8 / math.pi / 2600 / holdup + u / room
    reynolds = 1.2 * slip * 400e-6 / 1.81e-5
    drag = 24 / reynolds * (1 + 0.173 * reynolds**0.6567) + 0.413 / (1 + 16300 * reynolds**-1.09)
    solids = 0.75 * drag * holdup * 1.2 * slip**2 / (room * 400e-6)
    packing = Ergun(6 * 0.14 / 312, room, u, 1.2, 1.81e-5)
    assert solids < holdup * 2600 * GRAVITY
    assert result.pressure_drop == pytest.approx(0.4 * (packing + solids), rel=1e-4)


def test_the_drag_on_fine_powder_is_at_most_its_weight():
    result = rate(roes_rig(holdup="roes", pressure_drop="ergun_drag"))
    packing = Ergun(EQUIVALENT, 0.837 - result.holdup_dynamic, 0.05, 1.2, 1.81e-5)
    weight = result.holdup_dynamic * (813 - 1.2) * GRAVITY
    assert result.pressure_drop == pytest.approx(packing + weight, rel=1e-3)


def test_the_default_pressure_drop_is_roes_own_on_his_rig():
    """Roes eqs. 1 and 2."""
    share = 3.59**-0.5 * (1.15 * (0.05 / 0.1962) ** 1.5 + 0.25)
    expected = Ergun(EQUIVALENT, 0.86, 0.05, 1.2, 1.81e-5) + share * 3.59 / 0.17 * GRAVITY
    assert rate(roes_rig(holdup="roes")).pressure_drop == pytest.approx(expected, rel=2e-3)


def test_the_hot_end_floods_first():
    unit = SAND.but(fixed={"length": 2.0}).build()
    result = rate(unit)
    fractions = result.profile.flood_fraction
    assert fractions.is_monotonic_increasing
    assert result.flood_fraction == pytest.approx(fractions.iloc[-1])
    assert fractions.iloc[-1] > 1.4 * fractions.iloc[0]
    # The cold feed alone would be at 80 % of flooding here.
    unit.diameter.fix(2.6 * math.sqrt(fractions.iloc[0] / 0.8))
    with pytest.raises(FloodingError, match="at 100% of the bed height"):
        rate(unit)


def test_a_shrinking_gas_floods_its_inlet_first():
    unit = ADSORBER.but(
        gas_feed={"mole_frac_comp": {"N2": 0.5, "CO2": 0.5}},
        falling_feed={"flow_mass": 4.0},
        options={"adsorbates": {"CO2": Adsorbate("linear", {"henry": 1e-4}, 2.0)}},
    ).build()
    unit.flowsheet().falling.heat_of_adsorption["CO2"].fix(0.0)
    result = rate(unit)
    feed_velocity = 20 * 8.314462 * 303.15 / 1.05e5 / (math.pi / 4 * 1.2**2)
    assert result.velocity_gas == pytest.approx(feed_velocity, rel=1e-6)
    assert result.flood_fraction > result.profile.flood_fraction.max()
    unit.diameter.fix(0.6)
    with pytest.raises(FloodingError, match="at the gas inlet"):
        rate(unit)


def test_inventory_and_residence_times():
    result = rate(roes_rig(holdup="roes"))
    dynamic = 3.59 / 813 / 0.17
    assert result.solids_inventory == pytest.approx((dynamic + 0.023) * 813 * RIG_AREA, rel=1e-3)
    assert result.residence_time_dynamic == pytest.approx(1 / 0.17, rel=2e-3)
    assert result.residence_time == pytest.approx((dynamic + 0.8 * 0.023) * 813 / 3.59, rel=1e-3)


@pytest.mark.parametrize(("layers", "exchange"), [(15, 0.274e-3), (0, 0.274e-3), (200, 1e-2)])
def test_the_distribution_has_the_mean_residence_time(layers, exchange):
    unit = roes_rig(holdup="roes")
    unit.solids_mixing_layers.fix(layers)
    unit.exchange_rate.fix(exchange)
    mean = rate(unit).residence_time
    times = np.concatenate([[0], np.geomspace(0.1, 1e4, 20_000)])
    left = unit.residence_time_distribution(times)
    assert left[0] == pytest.approx(0, abs=1e-9) and np.diff(left).min() >= -1e-12
    assert np.trapezoid(1 - left, times) == pytest.approx(mean, rel=3e-3)
