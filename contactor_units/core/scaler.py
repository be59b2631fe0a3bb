"""The Scaler of both contactors."""

import itertools
from typing import Any

from idaes.core.scaling import CustomScalerBase
from pyomo.environ import Block, Constraint, Var

from ..numerics.system import System
from ..numerics.timeline import Timeline
from ..numerics.variables import Snapshot
from .compiling import Compiler
from .guessing import guess_diameter, guess_height
from .interface import Contactor
from .seeding import seed_states, settle_plugins
from .specification import own_constraints
from .steps import evaluate_steps
from .surroundings import Surroundings

Sizes = dict[int, float]  # by the id of a variable or a constraint


class ContactorScaler(CustomScalerBase):
    """Scales a contactor and its states with no factors from the user.

    A variable is scaled by its size and a constraint by its largest term. The sizes are those of
    the solution if there is one, and else follow from the inlets. Scalers named in
    `submodel_scalers` run first, and factors that exist are kept unless `overwrite` is set.
    """

    _measured: Sizes | None = None

    def scale_model(self, model: Contactor, *args: Any, **kwargs: Any) -> None:
        self._measured = _measure(model)  # once for both routines
        try:
            super().scale_model(model, *args, **kwargs)
        finally:
            self._measured = None

    def variable_scaling_routine(
        self, model: Contactor, overwrite: bool = False, submodel_scalers: Any = None
    ) -> None:
        self._run_submodels(model, "variable_scaling_routine", overwrite, submodel_scalers)
        sizes = self._measured or _measure(model)
        for variable in model.component_data_objects(Var):
            if id(variable) in sizes and not _claimed(variable, submodel_scalers):
                self.set_variable_scaling_factor(variable, 1 / sizes[id(variable)], overwrite)

    def constraint_scaling_routine(
        self, model: Contactor, overwrite: bool = False, submodel_scalers: Any = None
    ) -> None:
        self._run_submodels(model, "constraint_scaling_routine", overwrite, submodel_scalers)
        sizes = self._measured or _measure(model)
        for row in model.component_data_objects(Constraint):
            if id(row) in sizes and not _claimed(row, submodel_scalers):
                self.set_constraint_scaling_factor(row, 1 / sizes[id(row)], overwrite)

    def _run_submodels(self, model: Contactor, method: str, overwrite: bool, scalers: Any) -> None:
        for block in model.component_objects(Block, descend_into=False):
            if scalers and block in scalers:
                self.call_submodel_scaler_method(block, method, scalers, overwrite)


def _claimed(data: Any, scalers: Any) -> bool:
    return bool(scalers) and data.parent_block().parent_component() in scalers


def _measure(unit: Contactor) -> Sizes:
    active = (limit.constraint for limit in unit.limits.values() if limit.active)
    limits = [row for rows in active for row in rows.values()]
    own, others = own_constraints(unit), [*Surroundings(unit).constraints, *limits]
    compiler, inlets = Compiler([unit]), unit.inlet_variables()
    # An estimate is the same all along the column, so one inner place can stand for the rest.
    *_, places = unit.gas_state.index_set().subsets()
    layout, inner = Timeline(unit, places), set(unit.places[3:-2])
    sample = [row for row in own if layout.place(row)[0] not in inner]
    system = compiler.compile([*sample, *others], inlets)
    if system.error(system.rows(own)) <= 1e-2:  # it is solved
        return _sizes(unit, compiler.compile([*own, *others], inlets) if inner else system)
    before = Snapshot(unit.component_data_objects(Var))
    try:
        _estimate(unit)
        sizes = _sizes(unit, system)
    finally:
        before.restore()
    for x, table in itertools.product(inner, (layout.variables, layout.constraints)):
        for key, part in table[x].items():
            if size := sizes.get(id(table[unit.places[2]].get(key))):
                sizes[id(part)] = size
    return sizes


def _sizes(unit: Contactor, system: System) -> Sizes:
    scales = system.scales(system.read())
    # An inlet variable that no equation here uses still has an Arc.
    sizes = {id(v): abs(v.value) or 1.0 for v in unit.inlet_variables()}
    for parts, found in ((system.variables, scales.variable), (system.constraints, scales.row)):
        sizes.update(zip(map(id, parts), found.tolist(), strict=True))
    return sizes


def _estimate(unit: Contactor) -> None:
    seed_states(unit)
    evaluate_steps(unit)
    if not unit.diameter.fixed:
        guess_diameter(unit, 1.0)
    if not unit.height_variable.fixed:
        guess_height(unit)
    settle_plugins(unit)
