import math

import methanol_kinetics as kinetics
import methanol_sorption_enhanced as script
import numpy as np
import pytest
from chemicals import Hfg
from pyomo.environ import value
from pytest import approx
from scipy.integrate import solve_ivp

from tests.flowsheets.checks import assert_below_flooding, assert_closed, mass, moles

pytestmark = pytest.mark.slow

FORMATION = {"CO2": "124-38-9", "CO": "630-08-0", "CH3OH": "67-56-1", "H2O": "7732-18-5"}


def printed_rates(T, p):
    """The rate laws as they are usually printed, in mol/(kg s) from bar."""
    a, b, c, d, e = (
        A * math.exp(B / (8.314462618 * T))
        for A, B in (
            (0.499, 17197),
            (6.62e-11, 124119),
            (3453.38, 0),
            (1.07, 36696),
            (1.22e10, -94765),
        )
    )
    CO2, H2, CO, MeOH, H2O = p
    N = 1 + c * H2O / H2 + a * H2**0.5 + b * H2O
    K1, shift = 10 ** (3066 / T - 10.592), 10 ** (2073 / T - 2.029)
    return np.array(
        [
            d * CO2 * H2 * (1 - H2O * MeOH / (K1 * H2**3 * CO2)) / N**3,
            e * CO2 * (1 - shift * H2O * CO / (CO2 * H2)) / N,
        ]
    )


@pytest.fixture(scope="module")
def solved():
    return script.main()


@pytest.fixture(scope="module")
def equilibrium():
    """The yield at which the printed rates die out in an isothermal bed."""

    def slopes(_, x):
        amounts = np.array([0.25 - x[0] - x[1], 0.75 - 3 * x[0] - x[1], x[1], x[0], x[0] + x[1]])
        return printed_rates(523.15, 50 * amounts / amounts.sum())

    return (
        solve_ivp(slopes, (0, 1e4), [0, 0], method="LSODA", rtol=1e-9, atol=1e-13).y[0, -1] / 0.25
    )


def test_the_rates_are_the_printed_ones():
    bar = {"CO2": 9.0, "H2": 33.0, "CO": 4.0, "CH3OH": 2.0, "H2O": 0.5}
    found = list(kinetics.rates(510.0, bar).values())
    assert found == approx(printed_rates(510.0, list(bar.values())), rel=1e-10)


def test_the_heats_of_reaction_follow_from_those_of_formation(solved):
    for name, numbers in kinetics.REACTIONS.items():
        heat = sum(n * Hfg(FORMATION[j]) for j, n in numbers.items() if j != "H2")
        assert value(solved[0].fs.kinetics.dh_rxn[name]) == approx(heat, rel=1e-3)


def test_balances_close(solved):
    fs = solved[0].fs
    unit = fs.reactor
    made = {
        "synthesis": moles(unit.gas_outlet, "CH3OH"),
        "reverse_shift": moles(unit.gas_outlet, "CO"),
    }
    released = -sum(value(fs.kinetics.dh_rxn[name]) * extent for name, extent in made.items())
    assert_closed(
        [unit.gas_inlet, unit.solid_inlet],
        [unit.gas_outlet, unit.solid_outlet],
        added=released + value(unit.heat_duty[0]),
        conserved=["solid"],
    )
    assert moles(unit.gas_outlet, "CO2") + sum(made.values()) == approx(0.05, rel=1e-8)
    water = mass(unit.gas_outlet, "H2O") + mass(unit.solid_outlet, "H2O")
    assert water == approx(sum(made.values()) * 18.01528e-3, rel=1e-8)


def test_the_yield_lies_beyond_equilibrium_and_below_flooding(solved, equilibrium):
    unit = solved[0].fs.reactor
    assert script.equilibrium_yield() == approx(equilibrium, rel=1e-6)
    assert moles(unit.gas_outlet, "CH3OH") / 0.05 == approx(script.YIELD, rel=1e-6)
    assert 2 * equilibrium < script.YIELD
    assert_below_flooding(unit)


def test_without_sorbent_it_is_the_pfr(solved, equilibrium):
    fs = solved[1].fs
    for name in script.FEED:
        assert moles(fs.reactor.gas_outlet, name) == approx(moles(fs.pfr.outlet, name), rel=0.01)
    assert value(fs.reactor.gas_outlet.temperature[0]) == approx(
        value(fs.pfr.outlet.temperature[0]), abs=0.2
    )
    # Short of equilibrium, so the agreement tests the rates.
    assert value(script.methanol_yield(fs.reactor)) < 0.95 * equilibrium
