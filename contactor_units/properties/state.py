"""What the three packages share: one phase, a flow, fractions, and properties on demand."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from idaes.core import (
    Component,
    EnergyBalanceType,
    MaterialBalanceType,
    PhysicalParameterBlock,
    StateBlock,
    StateBlockData,
)
from idaes.core.scaling import CustomScalerBase
from idaes.core.util.initialization import fix_state_vars, revert_state_vars
from pyomo.environ import Constraint, Expression, Var, units

from contactor_units.correlations.maths import Value
from contactor_units.errors import InputError
from contactor_units.properties.data import REFERENCE_TEMPERATURE
from contactor_units.properties.forms import PER_KELVIN

# Wider than 0 to 1, so that an absent or pure component does not sit on a bound.
FRACTION_BOUNDS = (-0.01, 1.01)
FLOW_BOUNDS = (1e-12, None)
SCALING_FACTORS = {"temperature": 1e-2, "pressure": 1e-5}


def on_demand(*index: str, custom_units: Any = None) -> Callable[[Any], Any]:
    """Turn the rule `_name` into the builder of the Expression `name`.

    `index` names sets of the parameter block. `custom_units` marks a name that IDAES lacks.
    """

    def decorate(rule: Any) -> Any:
        return _builder(rule.__name__[1:], rule, index, custom_units)

    return decorate


def _builder(name: str, rule: Any, index: Iterable[str], custom_units: Any = None) -> Any:
    def build(state: "StateData") -> None:
        sets = [getattr(state.params, set_name) for set_name in index]
        # Pyomo takes longer to inspect a rule than a scalar's rule takes to run.
        given = {"rule": rule} if sets else {"expr": rule(state)}
        state.add_component(name, Expression(*sets, **given))

    build.__dict__.update(index=tuple(index), custom_units=custom_units)
    return build


def _phase_form(name: str, index: tuple[str, ...]) -> tuple[str, Any]:
    """With one phase, `x_phase[p]` is `x` and `x_phase_comp[p, j]` is `x_comp[j]`."""
    if index:
        form = name.removesuffix("_comp") + "_phase_comp"
        return form, _builder(form, lambda b, _, j: getattr(b, name)[j], ("phase_list", *index))
    form = name + "_phase"
    return form, _builder(form, lambda b, _: getattr(b, name), ("phase_list",))


class StateScaler(CustomScalerBase):
    """Scales a flow by its present value, and the other state variables by their usual size."""

    def variable_scaling_routine(
        self, model: "StateData", overwrite: bool = False, submodel_scalers: Any = None
    ) -> None:
        factors = {model.FLOW: 1 / max(model.total_flow.value or 1.0, FLOW_BOUNDS[0])}
        for name, variable in model.define_state_vars().items():
            factor = factors.get(name) or SCALING_FACTORS.get(name, 1.0)
            for entry in variable.values():
                self.set_variable_scaling_factor(entry, factor, overwrite=overwrite)
        for logarithm in model.logarithms():
            self.set_variable_scaling_factor(logarithm, 1.0, overwrite=overwrite)

    def constraint_scaling_routine(
        self, model: "StateData", overwrite: bool = False, submodel_scalers: Any = None
    ) -> None:
        for constraint in model.component_data_objects(Constraint):  # each residual is relative
            self.set_constraint_scaling_factor(constraint, 1.0, overwrite=overwrite)


class States(StateBlock):
    """Methods on a whole indexed state block. There is nothing to solve, so none calls a solver."""

    default_scaler = StateScaler

    def fix_initialization_states(self) -> None:
        """Fix the states, but leave the largest free fraction to the sum where there is one."""
        flags = fix_state_vars(self)
        for key, state in self.items():
            if state.config.defined_state or not state.sum_fractions.active:
                continue
            free = [x for j, x in state.fractions.items() if not flags[key, state.FRACTIONS, j]]
            if free:
                max(free, key=lambda x: x.value).unfix()
            else:
                state.sum_fractions.deactivate()

    def initialize(
        self,
        state_args: Any = None,
        state_vars_fixed: bool = False,
        hold_state: bool = False,
        outlvl: Any = None,
        solver: Any = None,
        optarg: Any = None,
    ) -> Any:
        """The older interface: load `state_args`, and return flags if the state is to be held."""
        if state_vars_fixed:
            return None
        flags = fix_state_vars(self, state_args)
        if not hold_state:
            revert_state_vars(self, flags)
            return None
        for key, state in self.items():
            if not state.config.defined_state and state.sum_fractions.active:
                state.sum_fractions.deactivate()
                flags[key, "sum_fractions", None] = True
        return flags

    def release_state(self, flags: Any, outlvl: Any = None) -> None:
        """Undo `initialize(hold_state=True)`."""
        if flags is None:
            return
        revert_state_vars(self, flags)
        for key, state in self.items():
            if (key, "sum_fractions", None) in flags:
                state.sum_fractions.activate()


class StateData(StateBlockData):
    """One state. Only the state variables are Vars."""

    FLOW: ClassVar[str]
    FRACTIONS: ClassVar[str]
    STATE_VARS: ClassVar[tuple[str, ...]]
    FLOW_UNITS: ClassVar[Any]
    TEMPERATURE_BOUNDS: ClassVar[tuple[float, float]] = (150.0, 2500.0)
    PHASE_FORMS: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        for name in cls.__dict__.get("PHASE_FORMS", ()):
            form, build = _phase_form(name, getattr(getattr(cls, f"_{name}", None), "index", ()))
            if name == cls.FRACTIONS:
                form, build = _phase_form(name, ("component_list",))
            setattr(cls, f"_{form}", build)

    def build(self) -> None:
        super().build()
        params = self.params
        flow = Var(initialize=1.0, bounds=FLOW_BOUNDS, units=self.FLOW_UNITS)
        fractions = Var(
            params.component_list,
            initialize=params.initial_fractions,
            bounds=FRACTION_BOUNDS,
            units=units.dimensionless,
        )
        self.add_component(self.FLOW, flow)
        self.add_component(self.FRACTIONS, fractions)
        self.temperature = Var(
            initialize=REFERENCE_TEMPERATURE, bounds=self.TEMPERATURE_BOUNDS, units=units.K
        )
        if not self.config.defined_state:
            self.sum_fractions = Constraint(expr=sum(fractions.values()) == 1)

    @property
    def total_flow(self) -> Var:
        return getattr(self, self.FLOW)

    @property
    def fractions(self) -> Var:
        return getattr(self, self.FRACTIONS)

    @property
    def kelvin(self) -> Value:
        """The temperature without its unit."""
        return PER_KELVIN * self.temperature

    def mean(self, pure: Callable[[str], Value]) -> Value:
        """The mean of a pure-component property, weighted by the fractions."""
        fractions = self.fractions
        if len(fractions) == 1:
            return pure(next(iter(fractions)))
        return sum(pure(j) * x for j, x in fractions.items())

    def logarithms(self) -> list[Var]:
        """The unknowns that the state has besides its state variables."""
        return []

    def equilibrate(self) -> None:
        """Compute those from the state variables."""

    def define_state_vars(self) -> dict[str, Var]:
        return {name: getattr(self, name) for name in self.STATE_VARS}

    def default_material_balance_type(self) -> Any:
        return MaterialBalanceType.componentTotal

    def default_energy_balance_type(self) -> Any:
        return EnergyBalanceType.enthalpyTotal


class ParameterData(PhysicalParameterBlock):
    """A single-phase package in SI, whose metadata lists what its state class can build."""

    STATE_DATA: ClassVar[type[StateData]]

    def add_components(self, fractions: dict[str, float]) -> None:
        """Declare the components, with the fractions that a new state starts from."""
        self.initial_fractions = fractions
        for name in fractions:
            if hasattr(self, name) or name.startswith("_"):
                raise InputError(f"The component name {name!r} is reserved; choose another.")
            self.add_component(name, Component())
        for name, factor in SCALING_FACTORS.items():
            self.set_default_scaling(name, factor)

    @classmethod
    def define_metadata(cls, obj: Any) -> None:
        obj.add_default_units(
            {
                "time": units.s,
                "length": units.m,
                "mass": units.kg,
                "amount": units.mol,
                "temperature": units.K,
            }
        )
        obj.add_properties({name: {"method": None} for name in cls.STATE_DATA.STATE_VARS})
        for method in dir(cls.STATE_DATA):
            marks = getattr(getattr(cls.STATE_DATA, method, None), "__dict__", {})
            if marks.get("custom_units") is not None:
                entry = {"method": method, "units": marks["custom_units"]}
                obj.define_custom_properties({method[1:]: entry})
            elif "custom_units" in marks:
                obj.add_properties({method[1:]: {"method": method}})


def fixed_var(values: float | dict[str, float], unit: Any, doc: str) -> Var:
    """A parameter that the user can change between solves, or free to estimate it."""
    index = [list(values)] if isinstance(values, dict) else []
    variable = Var(*index, initialize=values or None, units=unit, doc=doc)
    variable.construct()
    variable.fix()
    return variable
