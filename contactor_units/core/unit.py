"""The base of both contactors: a gas that rises, a phase that falls, and a vessel."""

import functools
import math
from collections.abc import Callable, Mapping
from typing import Any

from idaes.core import UnitModelBlockData, useDefault
from idaes.core.util.config import is_physical_parameter_block
from idaes.core.util.tables import create_stream_table_dataframe
from pyomo.common.config import ConfigDict, ConfigValue
from pyomo.common.gc_manager import PauseGC
from pyomo.environ import Block, Constraint, Var

from .. import correlations
from ..correlations.base import Correlation
from ..correlations.defaults import chosen
from ..correlations.maths import Value
from ..errors import suggest
from ..properties.adapter import Phase, UnitConfigError
from . import limits
from .enthalpy import reconcile_enthalpies
from .equations import POSITIVE, Equations, Ledger, Point, Rule
from .initializer import ContactorInitializer
from .inlets import inlet_guesses
from .scaler import ContactorScaler
from .summary import Summary


def phase_config() -> ConfigDict:
    config = ConfigDict()
    config.declare("property_package", ConfigValue(useDefault, is_physical_parameter_block))
    config.declare("property_package_args", ConfigValue(default={}, domain=dict))
    return config


def whole_number(name: str, low: int, high: int) -> Callable[[Any], int]:
    def domain(value: Any) -> int:
        if isinstance(value, bool) or value != int(value) or not low <= value <= high:
            raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value}.")
        return int(value)

    return domain


def _is_ours(model: Correlation) -> bool:
    return model.function.__module__.startswith(correlations.__name__)


def without_gc(build: Callable[[Any], None]) -> Callable[[Any], None]:
    """A build makes many objects and no garbage, so looking for some only takes time."""

    @functools.wraps(build)
    def paused(unit: Any) -> None:
        with PauseGC():
            build(unit)

    return paused


class ContactorData(UnitModelBlockData):
    """What both contactors share. Subclasses set the class attributes and build."""

    default_initializer = ContactorInitializer
    default_scaler = ContactorScaler

    kind: str  # "gfs" or "tbc"
    _falling_role: str
    _height_name: str  # the height that sets the transfer
    _reacts = False

    CONFIG = UnitModelBlockData.CONFIG()
    CONFIG.declare("gas_phase_config", phase_config())
    CONFIG.declare(
        "packing", ConfigValue(description="A catalogue name, or a dict of the packing's values")
    )
    CONFIG.declare("flooding", ConfigValue(description="Flooding model: a name or a Correlation"))
    CONFIG.declare(
        "heat_transfer_coefficient",
        ConfigValue(description="Per bed volume, in W/(m³ K); correlated if not given"),
    )

    def activate_limits(self, **bounds: Any) -> None:
        """Switch on the flooding limit, the design rules and the given limits and duties.

        Bounds are plain numbers in SI or Pyomo quantities; `removal` and `stripping` take a dict
        by component. None takes a limit away. `limits[name].bound` can be changed later.
        """
        limits.activate(self, bounds)

    def deactivate_limits(self) -> None:
        """Switch off all limits and duties. Their bounds are kept."""
        for block in self.limits.values():
            block.deactivate()

    def fix_initialization_states(self) -> None:
        self.gas_inlet.fix()
        self.component(f"{self._falling_role}_inlet").fix()

    def initialize(
        self,
        outlvl: int = 0,
        solver: Any = None,
        optarg: Mapping[str, Any] | None = None,
        state_args: Mapping[str, Any] | None = None,
        **phase_state_args: Mapping[str, Any] | None,
    ) -> None:
        """IDAES's older entry point; it runs the default Initializer.

        Args:
            solver: a Pyomo solver or its name, which repeats the last solve.
            state_args: values for inlet variables that are not fixed: those of one inlet, or a
                dict of them for each phase, as in {"gas": {...}, "liquid": {...}}.
            phase_state_args: the same for one phase, as `gas_phase_state_args` and so on.
        """
        guesses = inlet_guesses(self, state_args, phase_state_args)
        initializer = self.default_initializer(solver=solver, solver_options=optarg or {})
        initializer.initialize(self, initial_guesses=guesses or None, output_level=outlvl)

    def _setup_dynamics(self) -> None:
        flowsheet = self.flowsheet()
        if self.config.dynamic is True or (flowsheet is not None and flowsheet.config.dynamic):
            raise UnitConfigError(
                f"{self.name} is a steady-state model: dynamic=True is not supported yet. "
                "Use dynamic=False, on the flowsheet too."
            )
        if self.config.has_holdup is True:
            raise UnitConfigError(
                f"{self.name}: has_holdup=True asks for accumulation terms, which a steady-state "
                "model lacks. The hydrodynamic holdups are always built."
            )
        super()._setup_dynamics()

    def _add_streams(self, places: Any, gas_outlet: Any, falling_outlet: Any) -> None:
        """An inlet state, a state at each place and two ports, for each phase."""
        time = self.flowsheet().time
        self._phases: dict[str, Phase] = {}
        self._outlet_place = {"gas": gas_outlet, self._falling_role: falling_outlet}
        for role, place in self._outlet_place.items():
            self._phases[role] = phase = Phase(role, self.config[f"{role}_phase_config"], self)
            inlet = phase.build_states(time, defined=True)
            states = phase.build_states(time, places, defined=False)
            self.add_component(f"{role}_inlet_state", inlet)
            self.add_component(f"{role}_state", states)
            self.add_port(f"{role}_inlet", inlet, doc=f"The {role} feed")
            port, references = states.build_port(f"The {role} that leaves", (slice(None), place))
            self.add_component(f"{role}_outlet", port)
            for reference, name in references:
                self.add_component(
                    states.get_port_reference_name(name, f"{role}_outlet"), reference
                )
        self._references = reconcile_enthalpies(self)

    def _inlet(self, role: str, t: float) -> Any:
        return self.component(f"{role}_inlet_state")[t]

    def _outlet(self, role: str, t: float) -> Any:
        return self.component(f"{role}_state")[t, self._outlet_place[role]]

    def _start_equations(self, places: Any, place: str, **states: Callable[..., Any]) -> Equations:
        self._ledger = Ledger()
        self._known: dict[str, tuple[Any, str]] = {}
        self._boundary_known: dict[str, tuple[Any, str]] = {}
        self._places = [*places]
        self._started = False
        streams = {role: (self._phases[role], state) for role, state in states.items()}
        sets = (self.flowsheet().time, places)
        eq = Equations(self, sets, self._ledger, self._known, streams, place)
        self.homotopy = Var(doc="Scales transfer and pressure drop; below 1 only in a cold start")
        self.homotopy.fix(1.0)
        self._known["homotopy"] = (self.homotopy, "")
        limits.start_limits(self)
        return eq

    def _add_vessel(self, eq: Equations) -> None:
        eq.parameter("diameter", None, "m", "Inside diameter", (1e-3, 1e3), "column_diameter")
        self.diameter.value = 1.0
        eq.over().express("area", lambda p: math.pi / 4 * p.diameter**2, "m**2", "Cross-section")

    def _packing_values(
        self, look_up: Callable[[str], Any], keys: tuple[str, ...]
    ) -> dict[str, Any]:
        packing = self.config.packing or {}
        if isinstance(packing, str):
            found = look_up(packing)
            if found.estimated:
                estimated = ", ".join(sorted(found.estimated))
                self._ledger.assumptions.append(f"For {packing}, these are estimates: {estimated}.")
            packing = found.values
        return self._known_keys("packing", packing, keys)

    def _known_keys(
        self, option: str, given: Mapping[str, Any], keys: tuple[str, ...]
    ) -> dict[str, Any]:
        for key in given:
            if key not in keys:
                raise UnitConfigError(f"{self.name}: {option} has no {key!r}. {suggest(key, keys)}")
        return {key: given.get(key) for key in keys}

    def _choose_models(self, slots: tuple[str, ...]) -> None:
        self._models = chosen(self.kind, {slot: self.config[slot] for slot in slots})
        self.factor = Var([*slots, "transfer"], bounds=POSITIVE, doc="Multiplies a model's result")
        self.factor.fix(1.0)
        self.coefficients = Block(doc="The coefficients of each correlation")
        self._used: dict[str, Correlation] = {}
        for slot, model in self._models.items():
            self._use(slot, model)

    def _use(self, name: str, model: Correlation) -> Any:
        """Note that a correlation is in use, and return its coefficients as fixed variables."""
        if name not in self._used:
            self._used[name] = model
            variable = Var(list(model.coefficients), doc=model.source)
            self.coefficients.add_component(name, variable)
            for key, value in model.coefficients.items():
                if value is not None:
                    variable[key].fix(value)
                self._ledger.inputs.append(variable[key])
        return self.coefficients.component(name)

    def _correlate(self, eq: Equations, name: str, model: Correlation, **options: Any) -> Rule:
        rule = eq.correlate(name, model, self._use(name, model), **options)
        if name not in self._models:
            return rule

        def scaled(p: Point) -> Value:
            result = self.factor[name] * rule(p)
            # One of ours has one sign at all places. A gas holdup has a guard of its own.
            is_first = not any(slot == name for slot, _ in self._ledger.signed)
            if name != "gas_holdup" and (is_first or not _is_ours(model)):
                self._ledger.signed.append((name, result))
            return result

        return scaled

    def _models_that_matter(self) -> list[Correlation]:
        """Those whose assumptions a result should list."""
        return list(self._used.values())

    def _needs(self, condition: str) -> bool:
        return any(condition in model.conditions for model in self._models.values())

    def _finish(self) -> None:
        phases = self._phases.values()
        self._comparable = [
            j
            for j in self._transferred
            if all(j in p.components and p.has("component_enthalpy", j) for p in phases)
        ]
        # Results read these, and a property first built after the solve would have no value.
        for phase in phases:
            phase.has("pressure")
            for j in set(self._transferred) & set(phase.components):
                phase.has("component_molar_mass", j)
            for t in self.flowsheet().time:
                outlet = self._outlet(phase.role, t)
                phase.get(self._inlet(phase.role, t), "mass_flow")
                phase.get(outlet, "mass_flow")
                for j in self._comparable:
                    phase.get(outlet, "component_enthalpy", j)
            phase.finish(self)
        # What is added or changed from here on is the user's.
        self._equations = list(self.component_objects(Constraint))
        given = {id(v) for v in (*self._ledger.inputs, *self._inlet_variables())}
        given |= {id(block.bound) for block in self.limits.values()}
        variables = list(self.component_data_objects(Var))
        self._unknowns = [v for v in variables if not v.fixed and id(v) not in given]
        self._declared_bounds = [(v, v.lower, v.upper) for v in variables]

    def _inlet_variables(self) -> list[Any]:
        return [
            data
            for role in self._phases
            for state in self.component(f"{role}_inlet_state").values()
            for variable in state.define_state_vars().values()
            for data in variable.values()
        ]

    def _check_inputs(self) -> None:
        """Refuse combinations of fixed values that no single bound can."""

    def _has_users_functions(self) -> bool:
        """Whether some equations come from the user's code, and so may hold any variable."""
        solutes = getattr(self.config, "solutes", {}).values()
        has_hook = any(solute.rate or solute.equilibrium for solute in solutes)
        return has_hook or not all(map(_is_ours, self._used.values()))

    def _transfer_is_scalable(self) -> bool:
        """Whether `factor["transfer"]` multiplies all that moves heat or matter."""
        solutes = getattr(self.config, "solutes", {}).values()
        has_wall = getattr(self.config, "has_wall_heat_transfer", False)
        return not (self._reacts or has_wall or any(solute.rate for solute in solutes))

    def _remarks_on_duty(self) -> list[str]:
        """Sentences to add when a sizing is refused."""
        return []

    def _height_range(self) -> tuple[float, float]:
        """Between which heights a cold start may guess."""
        raise NotImplementedError

    def _transfer_units(self, t: float) -> list[float]:
        """Each process's number of transfer units over the column, at the present values."""
        raise NotImplementedError

    def _summarize(self, t: float) -> Summary:
        raise NotImplementedError

    def _get_stream_table_contents(self, time_point: float = 0) -> Any:
        ports = {
            f"{role.capitalize()} {end}": self.component(f"{role}_{end}")
            for role in self._phases
            for end in ("inlet", "outlet")
        }
        return create_stream_table_dataframe(ports, time_point=time_point)

    def _get_performance_contents(self, time_point: float = 0) -> dict[str, Any]:
        return {
            "vars": {
                "Diameter": self.diameter,
                "Length": self.length,
                "Flood fraction": self.flood_fraction[time_point],
                "Pressure drop": self.pressure_drop[time_point],
            }
        }
