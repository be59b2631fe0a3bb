"""The turbulent bed's equations against the papers' own, written out again."""

import numpy as np
import pytest
from fluids.packed_bed import Ergun
from pytest import approx
from scipy.optimize import fixed_point

from contactor_units.correlations import (
    options,
    tbc_annular,
    tbc_bed,
    tbc_holdup,
    tbc_measurements,
    transfer,
)
from contactor_units.errors import FloodingError, ImpossibleStateError
from tests.correlations.points import BENSEBIA, at

G = 9.80665
FR = 3 / np.sqrt(G * 0.01)
H = 0.00443 * 0.75**0.433 * 0.01**-0.494 * 15.84**0.812 * (868 / 998) ** 0.09 + 0.02
POINT = BENSEBIA | {"liquid_holdup": H, "min_fluidization_velocity": 1.5}


def gelperin(holdup):
    expansion = (0.6 + H) / (1 - holdup)
    reynolds = 0.01 * 3 / (1 - 0.6 / expansion) * 1.2 / 1.81e-5
    return 0.93 * reynolds**0.4 * (G * 1e-6 * (868 - 1.2) * 1.2 / 1.81e-5**2) ** -0.2


GAS_HOLDUPS = {
    "bensebia": 0.203 * FR**0.362 * 158.4**0.039 * 0.56**-0.155,
    "bensebia_flux_ratio": 0.276 * FR**0.325 * (15.84 / 3.6) ** -0.014 * 0.56**-0.137,
    "soundarajan": 0.322 * (FR / 0.56) ** 0.22,
    "gelperin": float(fixed_point(gelperin, 0.5)),
    "kito_weber": 0.19 * (0.01 * 9 * 998 / 0.072) ** 0.11 * (3 / np.sqrt(G * 0.12)) ** 0.2,
    "kito_weber_column": 0.19 * (0.12 * 9 * 998 / 0.072) ** 0.11 * (3 / np.sqrt(G * 0.12)) ** 0.2,
    "kito_stagnant": 0.417 * 3**0.44,
    "vunjak_novakovic_partial": 0.628 * 3**0.237,
    "vunjak_novakovic_full": 3 / 1.5 * 0.4 - H,
}


@pytest.mark.parametrize("name", GAS_HOLDUPS)
def test_gas_holdups(name):
    assert at(options("tbc", "gas_holdup")[name], POINT) == approx(GAS_HOLDUPS[name])


def test_a_gas_holdup_above_one_is_refused():
    with pytest.raises(ImpossibleStateError, match="outside the possible 0 to 1"):
        at(tbc_holdup.bensebia, POINT, gas_velocity=15)


@pytest.mark.parametrize(("height", "aspect"), [(0.001, 0.5), (0.09, 0.75), (5.0, 1.0)])
def test_liquid_holdup_holds_the_aspect_ratio_in_range(height, aspect):
    expected = (H - 0.02) * (aspect / 0.75) ** 0.433 + 0.02
    assert at(tbc_holdup.vunjak_novakovic, POINT, static_bed_height=height) == approx(
        expected, rel=1e-5
    )


def test_the_bed_lifts_when_ergun_gives_its_weight():
    dry = at(tbc_bed.min_fluidization_velocity, POINT)
    assert Ergun(0.01, 0.4, dry, 1.2, 1.81e-5) == approx(0.6 * (868 - 1.2) * G)
    wet = at(tbc_bed.wet_min_fluidization_velocity, POINT, liquid_holdup=0.1)
    assert Ergun(0.01, 0.3, wet, 1.2, 1.81e-5) == approx((0.6 * 868 + 99.8) * G, rel=1e-5)
    assert wet < dry
    with pytest.raises(ImpossibleStateError, match="voidage"):
        at(tbc_bed.wet_min_fluidization_velocity, POINT, liquid_holdup=0.4)


def test_the_pressure_drop_curve_from_fixed_bed_to_flooding():
    p = POINT | {"liquid_holdup": 0.1, "flooding_velocity": 5.0}
    weight, onset = (0.6 * 868 + 99.8) * G * 0.09, at(tbc_bed.wet_min_fluidization_velocity, p)
    curve = at(tbc_bed.pressure_drop_curve, p, gas_velocity=np.array([0.3, onset, 4.9]))
    assert curve[[0, 2]] == approx([Ergun(0.01, 0.3, 0.3, 1.2, 1.81e-5, L=0.09), weight], rel=1e-5)
    assert curve[1] == approx(weight, rel=1e-3)
    with pytest.raises(FloodingError):
        at(tbc_bed.pressure_drop_curve, p, gas_velocity=5.1)


def test_expansion_closes_the_volume_balance_and_stays_above_one():
    expansion = tbc_bed.bed_expansion(0.4, H, 0.6)
    assert (0.6 + H) / expansion + 0.6 == approx(1, rel=1e-6)
    assert 1 <= tbc_bed.bed_expansion(0.4, 0.05, 0.1) < 1 + 1e-5


def test_the_grid_by_eqs_12_and_13():
    m = 3 / (998 / 15.84 * 0.44)
    liquid = 0.98 * 15.84 * 0.44 * ((G / (m**1.5 * (1e-3 / 998) ** 0.5)) ** 0.25 + 1.2 * m**0.5)
    gas, surface = 1.9 / 2 * (3 / 0.56) ** 2 * 1.2, 4 * 0.072 / 0.005
    assert at(tbc_bed.grid_pressure_drop_liquid, POINT) == approx(liquid)
    assert at(tbc_bed.grid_pressure_drop_gas, POINT) == approx(gas)
    assert at(tbc_bed.grid_pressure_drop_surface, POINT) == approx(surface)
    assert at(tbc_measurements.grid_pressure_drop, POINT) == approx(liquid + gas + surface)
    assert at(tbc_bed.grid_pressure_drop_liquid, POINT, open_fraction=1) == 0


def test_the_grid_floods_on_the_kutateladze_line():
    capillary = (G * 0.072 * (998 - 1.2)) ** 0.25
    gas = at(tbc_bed.grid_flooding, POINT) / 0.56 * 1.2**0.5 / capillary
    liquid = 15.84 / 998 / 0.56 * 998**0.5 / capillary
    assert gas**0.5 + liquid**0.5 == approx(3.2**0.5, rel=1e-5)
    assert 0 < at(tbc_bed.grid_flooding, POINT, liquid_flux=5000) < 1e-4


def test_holdups_from_measurements_invert_eqs_3_6_and_9():
    solids, liquid, height = 0.6 * 0.09 / 0.25, 0.13, 0.25
    total = (868 * solids + 998 * liquid) * G * height + 200
    p = BENSEBIA | {
        "pressure_drop": total,
        "grid_pressure_drop": 200,
        "expanded_bed_height": height,
    }
    assert at(tbc_measurements.gas_holdup, p) == approx(1 - solids - liquid)
    assert at(tbc_measurements.liquid_holdup, p) == approx(liquid * height / 0.09)
    assert at(tbc_bed.bed_pressure_drop, p, liquid_holdup=liquid * height / 0.09) == approx(
        total - 200
    )
    with pytest.raises(ImpossibleStateError, match="fluidized"):
        at(tbc_measurements.gas_holdup, p, pressure_drop=400)


@pytest.mark.parametrize("printed", [False, True])
def test_the_annular_model_satisfies_the_papers_balances(printed):
    p = BENSEBIA | {"sphere_density": 210.0, "liquid_flux": 3.6, "expansion": 1.5}
    p["liquid_holdup"] = at(tbc_annular.liquid_holdup, p)
    reading = {"film_friction": 0, "core_friction": 1.5} if printed else {}
    u = at(tbc_annular.gas_velocity, p, **reading)

    solids, liquid = 0.4, p["liquid_holdup"] / 1.5
    gas = 1 - solids - liquid
    film = 2 * gas * 0.01 / (3 * solids) * (1 + liquid / gas - np.sqrt(1 + liquid / gas))  # eq. 4
    core = film / (np.sqrt(1 + liquid / gas) - 1)  # eq. 2
    wall = core + film
    factor = 0.005 + 1.5 * (core if printed else film / 2) / wall
    gas_friction = 4 * 0.5 * factor * 1.2 * (u / (1 - solids)) ** 2 / (core / wall) ** 4 / core
    reynolds = 3.6 * film / (1e-3 * liquid)
    wall_friction = 4 * 16 / reynolds / film * 998 * (3.6 / 998 / liquid) ** 2 / 2
    weight = (gas * 1.2 + solids * 210 + liquid * 998) * G
    assert 1.2 * G + gas_friction == approx(weight)
    assert 998 * G - wall_friction - gas / liquid * gas_friction == approx(weight)


def test_onda():
    p = BENSEBIA | {
        "specific_area": 360,
        "gas_flux": 3.6,
        "gas_diffusivity": 1.2e-5,
        "liquid_diffusivity": 1.7e-9,
    }
    re, fr, we = 15.84 / 0.36, 15.84**2 * 360 / (998**2 * G), 15.84**2 / (998 * 0.072 * 360)
    wetted = 1 - np.exp(-1.45 * (0.033 / 0.072) ** 0.75 * re**0.1 * fr**-0.05 * we**0.2)
    gas = 2.00 * 360 * 1.2e-5 * (0.01 / 1.81e-5) ** 0.7 * (1.81 / 1.44) ** (1 / 3) / 3.6**2
    liquid = 0.0051 * (re / wetted) ** (2 / 3) * (1e-3 / 998 / 1.7e-9) ** -0.5 * 3.6**0.4
    assert at(transfer.onda_wetted_fraction, p) == approx(wetted)
    assert at(transfer.onda_gas_coefficient, p) == approx(gas)
    assert at(transfer.onda_liquid_coefficient, p, wetted_fraction=wetted) == approx(
        liquid * (1e-3 * G / 998) ** (1 / 3)
    )
