"""Parts that an equation uses more than once."""

import pytest
from pyomo.environ import ConcreteModel, Expression, NonNegativeIntegers, Var

from contactor_units.correlations.maths import smooth_max
from contactor_units.correlations.reuse import naming_in


def test_a_named_part_keeps_its_value_and_follows_a_clone():
    m = ConcreteModel()
    m.x, m.parts = Var(initialize=2.0), Expression(NonNegativeIntegers)
    with naming_in(m.parts):
        m.larger = Expression(expr=smooth_max(m.x**2, 1.0, 4.0))
    smooth_max(m.x**3, 1.0, 4.0)
    assert len(m.parts) == 1
    clone = m.clone()
    clone.x.set_value(1.0)
    assert (m.larger(), clone.larger()) == pytest.approx(((5 + 5) / 2, (2 + 4) / 2))
