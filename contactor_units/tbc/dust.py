"""Dust in the gas: its sizes, the column's cut diameter, and the share that passes.

The dust is too dilute to act on the gas or the liquid, so these equations only follow the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from pyomo.environ import Block, Var

from ..core import limits
from ..core.equations import NON_NEGATIVE, SIGNED, Equations, Point, Rule, in_si, si
from ..core.interface import Contactor
from ..correlations import sizes, tbc_dust
from ..correlations.maths import Value, positive
from ..errors import InputError
from ..properties.adapter import UnitConfigError

MICRON = 1e-6  # m; the variables count in µm, which keeps them of order one
_WIDEST = 10.0  # the geometric standard deviation up to which the sum over the sizes holds


@dataclass(frozen=True)
class Dust:
    """The dust in the gas feed. Values are in SI, and become fixed variables on `unit.dust`.

    Its sizes are log-normal, by `median_diameter` and `geometric_std`, or else a table of
    `diameters` and `undersize`. All diameters are physical ones, and not aerodynamic.

    Attributes:
        loading: in kg per normal m³ (0 °C, 1 atm) of the wet gas feed.
        density: of a particle, in kg/m³.
        median_diameter: half of the mass is finer than this.
        geometric_std: the size below which 84 % of the mass lies, over the median.
        diameters, undersize: sizes, and the share of the mass that is finer than each.
        cut_diameter: the size of which the whole column catches half, if it was measured.
    """

    loading: float | None = None
    density: float | None = None
    median_diameter: float | None = None
    geometric_std: float | None = None
    diameters: Sequence[float] | None = None
    undersize: Sequence[float] | None = None
    cut_diameter: float | None = None

    def table(self) -> sizes.SizeTable | None:
        if self.diameters is None and self.undersize is None:
            return None
        if self.median_diameter is not None or self.geometric_std is not None:
            raise InputError(
                "Give the dust's sizes once: as median_diameter and geometric_std, or as "
                "diameters and undersize."
            )
        return sizes.size_table(self.diameters, self.undersize, ("diameters", "undersize"))


def add_dust(unit: Contactor, eq: Equations) -> None:
    """Add `dust_cut_diameter`, `dust_removal` and `dust_outlet`, and duties on the last two."""
    dust = unit.config.dust
    if not isinstance(dust, Dust):
        raise UnitConfigError(f"{unit.name}: dust must be a Dust.")
    unit.dust = Block(doc="The dust in the gas feed")
    unit.factor.index_set().add("dust")
    unit.factor["dust"].fix(1.0)
    stages, table = eq.inside(unit.dust), dust.table()
    own, whole = stages.over(eq.sets[0]), eq.over(eq.sets[0])
    _add_inputs(unit, own, dust, table)
    is_given = dust.cut_diameter is not None
    cut = (lambda p: p.cut_diameter / MICRON) if is_given else _predicted_cut(unit, stages)
    own.define("cut", lambda p: unit.factor["dust"] * cut(p), "", "The cut diameter in use, in µm")

    def passing(p: Point) -> Value:
        classes = table.classes() if table else sizes.log_normal_classes(p.geometric_std)
        return tbc_dust.penetration(classes, p.median_diameter / MICRON / p.cut)

    def outlet(p: Point) -> Value:
        gas, (t,) = unit.phases["gas"], p.index
        fed, left = (gas.molar_flow(end("gas", t)) for end in (unit.inlet_state, unit.outlet_state))
        return own.at(t).loading * own.at(t).penetration * fed / positive(left)

    own.define("penetration", passing, "", "Share of the dust's mass that passes")
    whole.express("dust_cut_diameter", lambda p: own.at(*p.index).cut * MICRON, "m", "Half passes")
    whole.define("dust_removal", lambda p: 1 - own.at(*p.index).penetration, "", "By mass", SIGNED)
    whole.express("dust_outlet", outlet, "kg/m**3", "Per normal m³ of the wet gas that leaves")
    _add_duties(whole, own, is_given)


def _add_inputs(unit: Contactor, own: Equations, dust: Dust, table: sizes.SizeTable | None) -> None:
    loading = None if dust.loading is None else in_si(dust.loading, "kg/m**3", "dust.loading")
    unit.dust.loading = Var(
        *own.sets, bounds=NON_NEGATIVE, units=si("kg/m**3"), doc="Per normal m³ of the wet gas feed"
    )
    own.known["loading"] = (unit.dust.loading, "kg/m**3")
    for data in unit.dust.loading.values():
        unit.declared.inputs.append(data)
        if loading is not None:
            data.fix(loading, skip_validation=True)
    median = table.median if table else dust.median_diameter
    own.parameter(
        "median_diameter", median, "m", "By mass; a table's sizes scale with it", (1e-9, 0.01)
    )
    if table is None:
        own.parameter("geometric_std", dust.geometric_std, "", "Of the sizes", (1 - 1e-12, _WIDEST))
    if dust.cut_diameter is not None:
        own.parameter("cut_diameter", dust.cut_diameter, "m", "As measured", (1e-9, 0.01))
    if dust.cut_diameter is None or dust.density is not None:
        own.parameter("density", dust.density, "kg/m**3", "Of a particle", alias="dust_density")


def _predicted_cut(unit: Contactor, stages: Equations) -> Rule:
    """Each stage passes exp(−A (d² + slip length × d)), so the exponents add over the stages."""
    rule = unit.correlations.rule(stages, "impaction", tbc_dust.impaction)
    stages.express("impaction", lambda p: rule(p) * MICRON**2, "", "Of one stage, in 1/µm²")

    def slip(p: Point) -> Value:
        length = tbc_dust.slip_length(p.gas_viscosity, p.gas_density, p.read("gas", "pressure"))
        return p.impaction * length / MICRON

    def total(term: Rule) -> Rule:
        return lambda p: sum(term(stages.at(*p.index, stage)) for stage in unit.places)

    own = stages.over(stages.sets[0])
    own.define("quadratic", total(lambda p: p.impaction), "", "Of all stages, in 1/µm²", SIGNED)
    own.define("linear", total(slip), "", "What slip adds, in 1/µm", SIGNED)
    return lambda p: tbc_dust.cut_diameter(p.quadratic, p.linear)


def _add_duties(whole: Equations, own: Equations, is_given: bool) -> None:
    """No dimension changes a given cut diameter, so a duty on it can only be checked."""
    kind = limits.CheckedDuty if is_given else limits.Limit
    removal = kind("dust_removal", "dust removal", "", -1, None, (0.0, 1.0), is_duty=not is_given)
    outlet = kind("dust_outlet", "dust in the outlet gas", "kg/m**3", +1, is_duty=not is_given)
    limits.add_limit(whole, removal, lambda p: 1 - own.at(*p.index).penetration)
    limits.add_limit(whole, outlet, lambda p: p.dust_outlet)
