"""Every registered model works on a unit, and none passes off an impossible state."""

import math

import numpy as np
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from contactor_units import rate, size
from contactor_units.correlations.registry import options
from contactor_units.errors import OperatingError
from tests import harness
from tests.configurations import SAND, SCRUBBER, particles

SLOTS = {
    "gfs": ("holdup", "loading", "flooding", "pressure_drop"),
    "tbc": ("gas_holdup", "liquid_holdup", "flooding"),
}
# Taken at import, before other tests can register models of their own.
OPTIONS = {kind: {slot: dict(options(kind, slot)) for slot in SLOTS[kind]} for kind in SLOTS}
MEASURED = {
    "measured_holdup": 0.002,
    "measured_gas_holdup": 0.7,
    "measured_liquid_holdup": 0.2,
    "measured_flooding_velocity": 5.0,
}
BASES = {
    "gfs": SAND.but(options={"finite_elements": 3, "slip_velocity": 3.0}, fixed={"diameter": 3.0}),
    "tbc": SCRUBBER.but(options={"stages": 2}),
}
DUTIES = {"gfs": {"solids_outlet_temperature": 650.0}, "tbc": {"removal": {"SO2": 0.6}}}
RESULTS = {
    "holdup": "holdup_dynamic",
    "loading": "velocity_loading",
    "gas_holdup": "holdup_gas",
    "liquid_holdup": "holdup_liquid",
    "flooding": "velocity_flooding",
}


def build(configuration):
    unit = configuration.build()
    for name, number in MEASURED.items():
        if unit.component(name) is not None:
            unit.component(name).fix(number)
    return unit


def assert_possible(unit, result):
    numbers = [x for x in result.values.values() if isinstance(x, float)]
    assert np.isfinite(numbers).all() and np.isfinite(result.profile.to_numpy()).all()
    profile = result.profile
    assert 0 < profile.flood_fraction.max() <= result.flood_fraction * (1 + 1e-6) < 1
    assert 0 < result.pressure_drop < result.streams["gas_inlet"]["pressure"]
    assert profile.pressure.is_monotonic_decreasing
    feeds = [result.streams[f"{role}_inlet"]["temperature"] for role in harness.roles(unit)]
    temperatures = profile.filter(like="temperature").to_numpy()
    assert min(feeds) - 0.05 < temperatures.min() <= temperatures.max() < max(feeds) + 0.05
    if result.unit == "gfs":
        assert profile.holdup_dynamic.min() > 0
        assert profile.holdup_dynamic.max() + result.holdup_static < 0.64 * unit.voidage.value
    else:
        assert 0 < profile.holdup_gas.min() <= profile.holdup_gas.max() < 1
        assert profile.holdup_liquid.min() > 0
        assert (profile.velocity_gas >= profile.velocity_min_fluidization).all()
        assert result.static_bed_height <= profile.expanded_bed_height.min()
        assert profile.expanded_bed_height.max() <= result.stage_height
        assert 0 <= result.removal["SO2"] <= 1
    harness.assert_balances_close(unit)


@pytest.mark.parametrize(
    ("kind", "slot", "name"),
    [(kind, slot, name) for kind in SLOTS for slot in SLOTS[kind] for name in OPTIONS[kind][slot]],
)
def test_each_option_rates_and_sizes(kind, slot, name):
    base, model = BASES[kind].but(options={slot: name}), OPTIONS[kind][slot][name]
    unit = build(base)
    harness.initialize(unit)
    rated = rate(unit)
    assert_possible(unit, rated)
    if slot in RESULTS:
        direct = model(**{key: rated.conditions[key] for key in model.conditions})
        assert rated[RESULTS[slot]] == pytest.approx(direct, rel=3e-3)
    unit = build(base.but(fixed={"diameter": None, base.height: None}))
    sized = size(unit, **DUTIES[kind])
    assert_possible(unit, sized)
    assert sized.flood_fraction < 0.7 + 1e-6
    if kind == "gfs":
        assert sized.solids_outlet_temperature < 650 + 1e-4
    else:
        assert sized.removal["SO2"] > 0.6 - 1e-6


def spread(low, high):
    """Evenly on a logarithmic scale."""
    return st.integers(0, 1000).map(lambda k: low * math.pow(high / low, k / 1000))


def choices(kind):
    return st.fixed_dictionaries({s: st.sampled_from(list(OPTIONS[kind][s])) for s in SLOTS[kind]})


def rate_or_refuse(configuration):
    """A failure of the solver, or an untyped error, is no answer."""
    unit = build(configuration)
    try:
        result = rate(unit)
    except OperatingError as error:
        event(type(error).__name__)
    else:
        event("solved")
        assert_possible(unit, result)


seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)


@seeded
@given(
    models=choices("gfs"),
    gas=spread(2, 80),
    solids=spread(0.3, 30),
    grain=spread(1e-4, 1.5e-3),
    density=spread(700, 7000),
    voidage=spread(0.45, 0.95),
    length=spread(0.1, 10),
)
@pytest.mark.slow
def test_no_gfs_result_is_impossible(models, gas, solids, grain, density, voidage, length):
    rate_or_refuse(
        SAND.but(
            falling=particles(grain, density),
            gas_feed={"flow_mol": gas},
            falling_feed={"flow_mass": solids},
            options=models | {"finite_elements": 3},
            fixed={"voidage": voidage, "length": length},
        )
    )


@seeded
@given(
    models=choices("tbc"),
    stages=st.integers(1, 4),
    gas=spread(80, 500),
    liquid=spread(100, 8000),
    sphere=spread(0.01, 0.06),
    density=spread(80, 950),
    height=spread(0.05, 1.5),
)
@pytest.mark.slow
def test_no_tbc_result_is_impossible(models, stages, gas, liquid, sphere, density, height):
    spheres = {"packing_size": sphere, "packing_density": density, "grid_opening": sphere / 2}
    rate_or_refuse(
        SCRUBBER.but(
            gas_feed={"flow_mol": gas},
            falling_feed={"flow_mol": liquid},
            options=models | {"stages": stages},
            fixed=spheres | {"static_bed_height": height},
        )
    )
