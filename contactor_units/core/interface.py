"""The one interface through which starting, sizing, costing and studies see a unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from idaes.core import StateBlockData, UnitModelBlockData
from pyomo.core.base.var import VarData
from pyomo.environ import units

from ..correlations.maths import Value
from ..properties.adapter import Phase
from ..results.record import Requirement
from .declarations import Declarations
from .models import CorrelationsInUse


@dataclass
class Summary:
    """One operating case of a solved unit, as plain numbers and sentences."""

    values: dict[str, Any]  # the result keys
    conditions: dict[str, float]  # the correlations' arguments, closest to flooding
    profile: dict[str, list[float]]
    streams: dict[str, dict[str, Any]]
    requirements: list[Requirement]  # the limits and duties that have a bound
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


class Contactor(UnitModelBlockData):
    """A column in which gas rises against a falling phase.

    Every unit also has the Pyomo components `diameter`, `length`, `area`, `overall_height`,
    `flood_fraction`, `pressure_drop`, `limits`, `factor`, `coefficients` and `homotopy`.

    Attributes:
        kind: the unit's name in case files and results.
        falling_role: "solid" or "liquid".
        height_name: the variable for the height that sets the transfer.
        allowances: further dimensions that no duty sets, with their usual values. A rating fixes
            each, and in a sizing the limit of the same name takes over.
        solid_density: the quantity that must exceed the gas's density, and its name in words.
        boundary_position: which of the places lies next to `declared.boundary`.
        mixing_inputs: the inputs that are zero in plug flow.
        phases: "gas" and the falling phase, each over its property package.
        places: the heights or stages, from the bottom.
        transferred: the components that move between the phases or react.
        stage_count: what the unit's option `stages` is, or 0 if it has no stages.
        evaporates: whether the falling phase cools by evaporating.
        declared: the unit's named quantities, inputs, guards and limits.
    """

    kind: ClassVar[str]
    falling_role: ClassVar[str]
    height_name: ClassVar[str]
    allowances: ClassVar[Mapping[str, float]] = {}
    solid_density: ClassVar[tuple[str, str]]
    boundary_position: ClassVar[int]
    mixing_inputs: ClassVar[tuple[str, ...]] = ()

    phases: dict[str, Phase]
    places: list[float]
    transferred: list[str]
    declared: Declarations
    correlations: CorrelationsInUse
    stage_count = 0
    evaporates = False
    has_reactions = False
    is_started = False

    # Phases

    def inlet_state(self, role: str, t: float) -> StateBlockData:
        return self.component(f"{role}_inlet_state")[t]

    def outlet_state(self, role: str, t: float) -> StateBlockData:
        return self.component(f"{role}_state")[t, self.places[-1 if role == "gas" else 0]]

    def inlet_variables(self) -> list[VarData]:
        return [
            data
            for role in self.phases
            for state in self.component(f"{role}_inlet_state").values()
            for variable in state.define_state_vars().values()
            for data in variable.values()
        ]

    # Design variables

    @property
    def height_variable(self) -> VarData:
        return self.component(self.height_name)

    def design_variables(self) -> list[VarData]:
        return [self.diameter, self.height_variable, *map(self.component, self.allowances)]

    def height_range(self) -> tuple[float, float]:
        """Between which heights a cold start may guess."""
        raise NotImplementedError

    def count_transfer_units(self, t: float) -> list[float]:
        """Each process's number of transfer units over the column, at the present values."""
        raise NotImplementedError

    # Limits and guards

    def check_inputs(self) -> None:
        """Refuse combinations of fixed values that no single bound can."""

    def remarks_on_duty(self) -> list[str]:
        """Sentences to add when a sizing is refused."""
        return []

    # Correlations

    def has_users_functions(self) -> bool:
        """Whether some equations come from the user's code, and so may hold any variable."""
        return not self.correlations.are_ours()

    def transfer_is_scalable(self) -> bool:
        """Whether `factor["transfer"]` multiplies all that moves heat or matter."""
        raise NotImplementedError

    # What is bought and run

    def shell_diameter(self) -> Value:
        """The vessel's diameter in m, as a mean over its height."""
        return self.diameter / units.m

    def internals(self) -> dict[str, Value]:
        """The volume of the "packing", and the area of the "grids" and of any "demister"."""
        raise NotImplementedError

    def blower_work(self, t: float) -> Value:
        """The power in W that drives the gas through the column, before any losses."""
        volume_flow = self.phases["gas"].volume_flow(self.inlet_state("gas", t))
        return volume_flow * self.pressure_drop[t] / units.Pa

    def lift_work(self, t: float, spray_pressure: Value) -> Value:
        """The same for bringing the falling phase to the top, and spraying a liquid at Pa."""
        raise NotImplementedError

    # Summary

    def summarize(self, t: float) -> Summary:
        raise NotImplementedError
