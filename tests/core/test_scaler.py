"""The Scaler on a column that is not solved yet."""

import pytest
from idaes.core.scaling import get_scaling_factor
from pyomo.environ import Constraint

from tests.configurations import SAND, SCRUBBER


@pytest.mark.parametrize(
    "configuration",
    [SAND.but(options={"finite_elements": 9}), SCRUBBER.but(options={"stages": 8})],
    ids=["gfs", "tbc"],
)
def test_every_place_is_scaled_by_the_feed(configuration):
    unit = configuration.build()
    unit.default_scaler().scale_model(unit)
    fed = unit.gas_inlet.temperature[0].value
    factors = [get_scaling_factor(state.temperature) for state in unit.gas_state.values()]
    assert factors == pytest.approx([1 / fed] * len(unit.places))
    rows = unit.component_data_objects(Constraint, active=True)
    assert [row.name for row in rows if not get_scaling_factor(row)] == []
