"""The flowsheet of a case, by the builder of its unit."""

from importlib import import_module

from pyomo.environ import ConcreteModel

from .builder import Builder
from .case import Case
from .schema import Common
from .units import UNITS


def builder(case: Case) -> Builder[Common]:
    """The builder of the case's unit, with the case's own feeds and those of each load."""
    loads = [load.sections for load in case.load_cases.values()]
    return import_module(UNITS[case.unit].builder, __package__).UnitBuilder(case.sections, loads)


def build(case: Case) -> ConcreteModel:
    """A model whose `fs.unit` is the case's contactor, with all of the case's numbers fixed."""
    own = builder(case)
    model = own.build(own.structure())
    own.apply(model.fs)
    return model
