import math

import pytest
import so2_scrubber as script
from pyomo.environ import value
from pytest import approx

from tests.flowsheets.checks import (
    assert_below_flooding,
    assert_closed,
    assert_no_cheaper_neighbour,
    moles,
    scrubbing_coefficient,
    state,
)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def models():
    return script.main()


@pytest.mark.parametrize("stages", script.STAGES)
def test_balances_limits_and_duty(models, stages):
    fs = models[stages].fs
    assert_closed(
        [fs.blower.inlet, fs.sump.makeup],
        [fs.scrubber.gas_outlet, fs.bleed.purge],
        added=fs.blower.work_mechanical[0] + fs.pump.work_mechanical[0],
        conserved=["H2O", "N2"],
    )
    purged = moles(fs.bleed.purge, "SO2") + moles(fs.bleed.purge, "sulfite")
    fed = moles(fs.blower.inlet, "SO2")
    assert purged + moles(fs.scrubber.gas_outlet, "SO2") == approx(fed, rel=1e-8)
    assert purged == approx(script.REMOVAL * fed, rel=1e-6)
    assert fs.scrubber.gas_outlet.pressure[0].value == approx(script.ATMOSPHERE)
    assert_below_flooding(fs.scrubber)


@pytest.mark.parametrize("stages", script.STAGES)
def test_the_loop_matches_the_closed_form(models, stages):
    """Kremser's equation with a Murphree efficiency, and a first-order tank in the recycle."""
    fs, gas = models[stages].fs, script.FLUE_GAS_FLOW
    unit, liquor = fs.scrubber, fs.pump.inlet.flow_mol[0].value
    volume_flow = value(state(unit.gas_inlet).flow_vol + state(unit.gas_outlet).flow_vol) / 2
    coefficient = sum(scrubbing_coefficient(unit, k, script.SLOPE) for k in unit.stage_set) / stages
    efficiency = 1 - math.exp(
        -coefficient * value(unit.area * unit.static_bed_height) / volume_flow
    )
    stripping = script.SLOPE * gas / liquor
    growth = (1 + efficiency * (stripping - 1)) ** -stages
    absorbed = (growth - 1) / (growth - stripping)  # of the most that the lean liquor allows
    damkohler = script.RATE_CONSTANT * value(fs.tank.volume[0] / state(fs.tank.outlet).flow_vol)
    kept = (1 - script.MAKEUP_FLOW / liquor) / (1 + damkohler)
    removal = absorbed / (1 + absorbed * stripping * kept / (1 - kept))
    assert removal == approx(script.REMOVAL, rel=3e-3)


def test_the_choice_of_stages_is_a_true_minimum(models):
    costs = {stages: value(m.fs.cost) for stages, m in models.items()}
    best = script.cheapest(models)
    assert costs[best] == min(costs.values())
    assert costs[best - 1] > costs[best] < costs[best + 1]


def test_the_optimum_is_one(models):
    """The last test of the module: it moves the model. A wider bed would lack turndown."""
    m = models[script.cheapest(models)]
    decisions = (m.fs.bleed.recycle.flow_mol[0], m.fs.tank.volume[0])
    moves = [(v, factor) for v in decisions for factor in (0.97, 1.03)]
    assert_no_cheaper_neighbour(m, [*moves, (m.fs.scrubber.diameter, 0.97)])
