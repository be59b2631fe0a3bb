"""From a case to a flowsheet: first its structure, then its numbers."""

from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from idaes.core import FlowsheetBlock, StateBlockData, UnitModelCostingBlock
from pyomo.core.base.var import VarData
from pyomo.environ import ConcreteModel

from ..core.interface import Contactor
from ..core.limits import checked_bound
from ..properties import IdealGasProperties
from ..properties.adapter import Phase
from ..properties.compounds import Compound
from .checks import correlations, former_models, refuse_idle_duties
from .schema import Common

Options = dict[str, Any]  # the keyword arguments of an IDAES block
Settings = Iterator[tuple[VarData, float | None]]
_Sections = TypeVar("_Sections", bound=Common)

STAND_IN = 1.0  # says that a value is given; `apply` then fixes the real one


class Plan(NamedTuple):
    """All that the equations depend on. Cases with equal plans can share a flowsheet."""

    unit: str
    times: list[int]  # the case's own feeds, then each load
    compounds: dict[str, Compound]
    gases: list[str]
    package: Options  # of the falling phase's properties
    options: Options  # of the unit
    costing: Options | None


class Builder(Generic[_Sections]):
    """What all units share. Each has a subclass that adds its falling phase and its own keys."""

    # The case keys whose value goes straight into a variable of the unit, with its name.
    KEYS: ClassVar[Mapping[str, str]] = {
        "column.diameter": "diameter",
        "column.length": "length",
        "packing.size": "packing_size",
        "packing.voidage": "voidage",
        "model.measured_flooding_velocity": "measured_flooding_velocity",
        "transfer.heat_transfer_coefficient": "heat_transfer_coefficient",
    }

    def __init__(self, case: _Sections, loads: Sequence[_Sections] = ()) -> None:
        self.case = case
        self.feeds = [case, *loads]  # one for each of the flowsheet's time points

    def structure(self) -> Plan:
        case, moving = self.case, self.case.transferred
        is_costed = case.objective == "cost" or any(v is not None for _, v in case.cost)
        thickness = without_none(shell_thickness=case.cost.shell_thickness)
        fed = (name for feed in self.feeds for name in feed.gas_feed)
        carried = (name for feed in self.feeds for name in feed.carried)
        return Plan(
            unit=case.unit,
            times=list(range(len(self.feeds))),
            compounds=case.compounds,
            gases=list(dict.fromkeys([*fed, *moving, *self.vapours()])),
            package=self.package(list(dict.fromkeys([*moving, *carried]))),
            options=self.options() | correlations(case),
            costing=thickness if is_costed else None,
        )

    def build(self, plan: Plan) -> ConcreteModel:
        """A model whose `fs.unit` is the contactor of that structure."""
        model = ConcreteModel()
        model.fs = fs = FlowsheetBlock(dynamic=False, time_set=plan.times)
        fs.gas = IdealGasProperties(components=plan.gases, compounds=plan.compounds)
        options = {"gas_phase_config": {"property_package": fs.gas}, **plan.options}
        self.add_unit(fs, plan.package, options)
        if plan.costing is not None:
            from ..costing import ContactorCosting  # SSLW imports most of IDAES's unit models

            fs.costing = ContactorCosting()
            fs.unit.costing = UnitModelCostingBlock(
                flowsheet_costing_block=fs.costing, costing_method_arguments=plan.costing
            )
        return model

    def apply(self, fs: FlowsheetBlock) -> tuple[list[VarData], list[str]]:
        """Fix the case's numbers. Returns the variables fixed, and notes on keys of no effect."""
        fixed = []
        notes = [
            f"model.{slot} is not named, so the calibration is taken to be of {name}, the default "
            "when it was fitted. Name the model, or fit again with today's default."
            for slot, name in former_models(self.case).items()
        ]
        shared = (self._plain(fs.unit, notes), self._end_zones(fs.unit), self._models(fs))
        gases = (self._gas(feed, fs.unit, t) for t, feed in enumerate(self.feeds))
        falling = (self.falling(feed, fs, t) for t, feed in enumerate(self.feeds))
        for part in (*shared, self.settings(fs), *falling, *gases, self._limits(fs.unit)):
            for variable, value in part:
                if value is not None:
                    variable.fix(value, skip_validation=True)
                    fixed.append(variable)
        return fixed, notes

    def governing_times(self, unit: Contactor) -> dict[str, int]:
        """The time point that sets each dimension which follows from no limit or duty."""
        return {}

    def vapours(self) -> list[str]:
        """What the gas takes up, besides the transferred components."""
        return []

    def package(self, carried: list[str]) -> Options:
        """The options of the falling phase's property package."""
        raise NotImplementedError

    def options(self) -> Options:
        """The unit's options, other than its phases and its correlations."""
        raise NotImplementedError

    def add_unit(self, fs: FlowsheetBlock, package: Options, options: Options) -> None:
        """Add the falling phase's property package, and the contactor as `fs.unit`."""
        raise NotImplementedError

    def settings(self, fs: FlowsheetBlock) -> Settings:
        """The unit's own numbers that are not among `KEYS` and do not vary with the load."""
        raise NotImplementedError

    def falling(self, feed: _Sections, fs: FlowsheetBlock, t: int) -> Settings:
        """The falling phase's inlet at one time point."""
        raise NotImplementedError

    def _plain(self, unit: Contactor, notes: list[str]) -> Settings:
        for key, name in self.KEYS.items():
            variable, value = unit.component(name), attrgetter(key)(self.case)
            if variable is not None:
                yield variable, value
            elif value is not None:
                notes.append(
                    f"{key} has no effect with the chosen models and transfer coefficients."
                )

    def _end_zones(self, unit: Contactor) -> Settings:
        for key, height in self.case.column:
            zone = key.removesuffix("_height")
            allowance = unit.component(f"{zone}_allowance")
            if height is not None and allowance is not None:
                yield allowance, height
                yield unit.component(f"{zone}_ratio"), 0.0

    def _models(self, fs: FlowsheetBlock) -> Settings:
        for slot, factor in self.case.model.factors.items():
            yield fs.unit.factor[slot], factor
        for slot, coefficients in self.case.model.coefficients.items():
            for name, value in coefficients.items():
                yield fs.unit.coefficients.component(slot)[name], value
        for name, value in self.case.cost:
            if value is not None and name != "shell_thickness":
                yield fs.costing.component(name), value

    def _gas(self, feed: _Sections, unit: Contactor, t: int) -> Settings:
        state, composition = unit.inlet_state("gas", t), feed.gas_feed
        yield state.pressure, feed.gas.pressure
        yield state.temperature, feed.gas.temperature
        for name, fraction in state.mole_frac_comp.items():
            yield fraction, composition.get(name, 0.0)
        yield flow_setting(unit.phases["gas"], state, state.flow_mol, *feed.flow_of("gas"))

    def _limits(self, unit: Contactor) -> Settings:
        for feed in self.feeds:
            refuse_idle_duties(feed)
        for name, value in (*self.case.limits, *self.case.duty):
            if isinstance(value, Mapping):
                bounds = {f"{self.case.duty_kind(name, j)}.{j}": x for j, x in value.items()}
            else:
                bounds = without_none(**{name: value})
            for limit, wanted in bounds.items():
                bound = checked_bound(unit, limit, wanted)
                yield unit.limits[limit].bound, bound


def flow_setting(
    phase: Phase, state: StateBlockData, flow: VarData, amount: float, basis: str
) -> tuple[VarData, float]:
    """A state's own flow, for an amount in any basis. The rest of it must be fixed already."""
    flow.set_value(1.0)
    if basis == "mass":
        amount /= phase.get(state, "mass_flow")()
    elif basis == "volume":
        amount /= phase.volume_flow(state)()
    return flow, amount


def stand_in(value: float | None) -> float | None:
    return None if value is None else STAND_IN


def without_none(**values: object) -> Options:
    return {name: value for name, value in values.items() if value is not None}
