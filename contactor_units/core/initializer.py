"""The Initializer of both contactors."""

import functools
from typing import Any

import numpy as np
from idaes.core.initialization import ModularInitializerBase
from idaes.core.initialization.initializer_base import InitializationStatus
from idaes.core.util.exceptions import InitializationError
from pyomo.environ import Block, Constraint, Var, check_optimal_termination
from pyomo.opt import SolverResults, SolverStatus, TerminationCondition

from ..errors import ContactorError, SolverError
from ..numerics.reduced_space import ReducedSpace
from ..numerics.sequential import free_variables
from ..numerics.variables import Snapshot, temporarily
from ..solver import get_solver
from .compiling import compile_units, inequality_group
from .interface import Contactor
from .limits import passed_limits, requirements
from .rating import Rating, decisions_of, take_determined_feeds
from .seeding import settle_plugins
from .specification import free_geometry, free_inputs
from .surroundings import Surroundings, is_within, outside_inputs


class ContactorInitializer(ModularInitializerBase):
    """Initializes a contactor from its inlets, in rating or design mode, with no guesses.

    It honours every active constraint and bound on the unit but the limits, which are for an
    optimizer. Geometry that nothing determines is left at a working size. A failure raises an
    error that is both an `InitializationError` and a `ContactorError`, and leaves the unit as it
    was. The steps run in this process; a `solver`, if given, repeats the last one.
    """

    CONFIG = ModularInitializerBase.CONFIG()
    CONFIG.get("solver").set_default_value(None)
    CONFIG.get("solver").reset()

    def initialize(
        self,
        model: Contactor,
        initial_guesses: Any = None,
        json_file: Any = None,
        *args: Any,
        **kwargs: Any,
    ) -> InitializationStatus:
        values = Snapshot(model.component_data_objects(Var))
        try:
            if initial_guesses is None and json_file is None:
                take_determined_feeds(model)
            return super().initialize(model, initial_guesses, json_file, *args, **kwargs)
        except ContactorError as error:
            values.restore()
            self._update_summary(model, "status", InitializationStatus.Failed)
            raise _as_initialization_error(type(error), error.args, vars(error)) from None

    def get_current_state(self, model: Contactor) -> Any:
        # The stock method serializes the whole unit, which takes longer than solving it.
        variables = list(model.component_data_objects(Var))
        fixed = [(v, v.value) for v in variables if v.fixed]
        free = [v for v in variables if not v.fixed]
        active = [(c, c.active) for c in model.component_data_objects((Block, Constraint))]
        self.initial_state[model] = fixed, free, active
        return self.initial_state[model]

    def restore_model_state(self, model: Contactor) -> None:
        fixed, free, active = self.initial_state[model]
        for variable, value in fixed:
            variable.fix(value, skip_validation=True)
        for variable in free:
            variable.unfix()
        for component, was_active in active:
            if component.active != was_active:
                (component.activate if was_active else component.deactivate)()

    def fix_initialization_states(self, model: Contactor) -> None:
        """Nothing yet: which inlets to hold depends on which results are fixed."""

    def precheck(self, model: Contactor) -> None:
        """Nothing yet: free geometry is allowed, and the start names what is over-specified."""

    def initialize_main_model(self, model: Contactor, **kwargs: Any) -> SolverResults:
        around = Surroundings(model)
        outside = [
            v for found in around.variables.values() for v in found if not is_within(v, model)
        ]
        outside += outside_inputs(model)
        with temporarily(fix=outside):
            rating = Rating(model, around)
            rating.run()
            _meet_conditions(model, rating)
            self._held = [v for v in free_inputs(model) if rating.order.is_held(v)] + outside
        settle_plugins(model)
        self._update_summary(model, "DoF", 0)
        self._update_summary(model, "passed_limits", passed_limits(requirements(model)))
        results = SolverResults()
        results.solver.status = SolverStatus.ok
        results.solver.termination_condition = TerminationCondition.optimal
        return results

    def solve_full_model(self, model: Contactor, results: Any) -> Any:
        solver, options = self.config.solver, self.config.solver_options.value()
        if solver is None:
            return results
        if isinstance(solver, str):
            solver, options = get_solver(solver, options, self.config.writer_config.value()), {}
        model.deactivate_limits()
        with temporarily(fix=self._held):
            results = solver.solve(model, **({"options": options} if options else {}))
        if not check_optimal_termination(results):
            ending = results.solver.termination_condition
            raise SolverError(f"The given solver ended on {model.name} with: {ending}.")
        return results


def _meet_conditions(unit: Contactor, rating: Rating) -> None:
    """Move what is free, if need be, until the user's other constraints and bounds hold."""
    solved = set(rating.equations)
    rows = [row for row in rating.around.constraints if row not in solved]
    bounds = rating.bounds()
    if not bounds.violated(rows):
        return
    movable = [row for row in rows if free_variables(row)]
    bounds.add_guards(unit)
    system = compile_units([unit], [*solved, *movable, *bounds.labels])
    sizes = {id(v) for v in free_geometry(unit)}
    held = [v for v in free_inputs(unit) if rating.order.is_held(v) and id(v) not in sizes]
    with temporarily(fix=held):
        system.move_inside_bounds()
        if decisions := decisions_of(system, [unit]):
            groups = [
                inequality_group(system, row)
                for row in np.flatnonzero(~system.is_equality).tolist()
            ]
            ReducedSpace(system, decisions, groups).nearest()
    rating.bounds().refuse_violated(rows, "Free a dimension of the unit, or relax that condition.")


def _as_initialization_error(kind: Any, args: tuple[Any, ...], state: dict[str, Any]) -> Any:
    error = _also_initialization_error(kind)(*args)
    vars(error).update(state)
    return error


@functools.cache
def _also_initialization_error(kind: Any) -> type[ContactorError]:
    def reduce(error: Exception) -> tuple[Any, ...]:  # pickle cannot find this class by its name
        return _as_initialization_error, (kind, error.args, vars(error))

    members = {"__module__": kind.__module__, "__reduce__": reduce}
    return type(kind.__name__, (kind, InitializationError), members)
