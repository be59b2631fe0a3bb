"""The case file of a turbulent bed contactor."""

import math
from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import AfterValidator

from ...correlations import catalogue
from ...correlations.transfer import MODELS
from ...properties.chemistry import REACTING
from ..fields import (
    AtLeastOne,
    ByComponent,
    Choice,
    Component,
    Density,
    Flow,
    Fraction,
    FractionOrOne,
    FractionOrZero,
    FrozenDict,
    HeatTransfer,
    Integer,
    Keys,
    Length,
    NonNegative,
    Number,
    Option,
    Positive,
    Rate,
    Section,
    Switch,
    Temperature,
    Velocity,
)
from ..lists import Numbers
from ..measures import ALKALINITY, NORMAL_VOLUME, SALINITY, Alias, HenryConstant, Measure
from ..schema import Column, Common, Duty, Limits, Model, Packing, Shares, Stream, ZoneHeight

# By the SI unit of a liquid-to-gas ratio, the bases of its two flows.
_RATIOS = {
    "m^3/m^3": ("volume", "volume"),
    "m^3/mol": ("volume", "molar"),
    "kg/kg": ("mass", "mass"),
}
_LIQUID_TO_GAS = Measure(
    "m^3/m^3", bases=tuple(_RATIOS), wanted="L/m3, gal/1000 acf, L/Nm3 or kg/kg"
)
_AMOUNTS = {
    "": "mole_fractions",
    "kg/kg": "mass_fractions",
    "kg/m^3": "mass_concentrations",
    "mol/m^3": "molarities",
}
_DISSOLVED = Measure(ends="[)", bases=tuple(_AMOUNTS), wanted="mg/L, wt%, mol/L or mol%")
_REAGENT = Measure("kg/kg", ends="[)", bases=tuple(_AMOUNTS)[1:], wanted="wt%, g/L or mol/L")


class Liquid(Stream):
    """A ratio or a concentration is in the SI unit of the basis that it was given in."""

    flow: Annotated[float, Flow(is_gas=False)] | None = None
    liquid_to_gas: Annotated[float, _LIQUID_TO_GAS] | None = None
    composition: ByComponent[Annotated[float, _DISSOLVED]] = FrozenDict()
    reagents: Annotated[
        Mapping[str, Annotated[float, _REAGENT]], AfterValidator(FrozenDict), Keys.REAGENT
    ] = FrozenDict()
    alkalinity: Annotated[float, ALKALINITY] | None = None
    pH: Annotated[float, Number(high=14, ends="[]")] | None = None
    salinity: Annotated[float, SALINITY] | None = None

    @property
    def analysis(self) -> dict[str, float]:
        """What is given of the water itself."""
        given = {"alkalinity": self.alkalinity, "pH": self.pH, "salinity": self.salinity}
        return {key: value for key, value in given.items() if value is not None}

    @property
    def water(self) -> str:
        return "sea" if self.salinity is not None else "natural" if self.analysis else "pure"


class Spheres(Packing):
    density: Density


class Grid(Section):
    open_fraction: FractionOrOne
    opening: Length
    liquid_term: Switch = True


class TBCColumn(Column):
    static_bed_height: Length | None = None
    stages: Annotated[int, Integer(low=1, high=500)] = 1
    clearance: NonNegative | None = None
    sump_height: ZoneHeight | None = None
    gas_inlet_height: ZoneHeight | None = None
    spray_height: ZoneHeight | None = None
    demister_height: ZoneHeight | None = None
    demister_capacity: Velocity | None = None


class TBCModel(Model):
    gas_holdup: Choice | None = None
    liquid_holdup: Choice | None = None
    flooding: Choice | None = None
    transfer: Annotated[str, Option(tuple(MODELS))] | None = None
    measured_gas_holdup: Fraction | None = None
    measured_liquid_holdup: Positive | None = None  # Per static bed volume, so it may pass 1.


class Solute(Section):
    overall_coefficient: Rate | None = None
    gas_coefficient: Rate | None = None
    liquid_coefficient: Rate | None = None
    equilibrium_slope: NonNegative | None = None
    henry_constant: Annotated[float, HenryConstant()] | None = None
    henry_dimensionless: NonNegative | None = None
    henry_temperature_coefficient: (
        Annotated[float, Number("K", low=-math.inf, difference=True)] | None
    ) = None
    enhancement_factor: AtLeastOne | None = None
    heat_of_solution: Annotated[float, Number("J/mol", low=-math.inf)] | None = None

    @property
    def equilibria(self) -> list[str]:
        """The keys that give its equilibrium. With none it takes the built-in one."""
        keys = ("equilibrium_slope", "henry_constant", "henry_dimensionless")
        return [key for key in keys if getattr(self, key) is not None]


_PLAIN = Solute.model_construct()


class Transfer(Solute):
    """The keys of one `solute` may stand here, beside its name."""

    solute: Annotated[str, Component()] | None = None
    solutes: ByComponent[Solute] = FrozenDict()
    evaporation: Switch = False
    evaporation_coefficient: Rate | None = None
    heat_transfer_coefficient: HeatTransfer | None = None
    lewis_factor: Positive | None = None
    reference_gas_velocity: Velocity | None = None
    reference_liquid_flux: Annotated[float, Number("kg/m^2/s")] | None = None
    least_gas_coefficient: Rate | None = None
    least_gas_film_ratio: FractionOrZero | None = None

    @property
    def all_solutes(self) -> dict[str, Solute]:
        """Every solute by name, whichever way the file gives it."""
        if self.solute is None:
            return dict(self.solutes)
        beside = {key: getattr(self, key) for key in Solute.model_fields}
        return {self.solute: Solute.model_construct(**beside), **self.solutes}


_LOADING = Measure("kg/Nm3", bases=("kg/Nm3", "kg/m^3"), wanted="g/Nm3, g/m3, gr/scf or gr/acf")


class Dust(Section):
    """Its sizes are log-normal, or a table of the mass below each diameter."""

    loading: Annotated[float, _LOADING]
    density: Density | None = None
    median_diameter: Length | None = None
    geometric_std: AtLeastOne | None = None
    diameters: Annotated[tuple[float, ...], Numbers(Number("m"))] | None = None
    undersize: Shares | None = None
    cut_diameter: Length | None = None


class TBCDuty(Duty):
    dust_removal: Fraction | None = None
    dust_outlet: Annotated[float, Alias("kg/Nm3", wanted="mg/Nm3 or gr/scf")] | None = None
    liquid_outlet_temperature: Temperature | None = None


class TBCLimits(Limits):
    aspect_ratio: Positive | None = None
    holdup_gas: FractionOrOne | None = None
    fluidization: AtLeastOne | None = None
    headroom: FractionOrZero | None = None
    static_bed_height: Length | None = None
    turndown: Fraction | None = None


class TBCSections(Common):
    falling_name = "liquid"
    dimensions = ("column.diameter", "column.length", "column.static_bed_height")
    load_keys = ("gas", "liquid", "dust.loading")
    more_factors = ("transfer", "equilibrium", "dust")
    catalogues = FrozenDict(packing=catalogue.sphere)

    liquid: Liquid
    packing: Spheres
    grid: Grid
    column: TBCColumn
    model: TBCModel
    transfer: Transfer
    dust: Dust | None = None
    duty: TBCDuty
    limits: TBCLimits

    @property
    def transferred(self) -> list[str]:
        return list(self.solutes)

    @property
    def named_solutes(self) -> dict[str, Solute]:
        """Those of [transfer], and those that only a duty names."""
        given = self.transfer.all_solutes
        return given | {j: _PLAIN for j in self.duty.components if j not in (*given, "H2O")}

    @property
    def has_chemistry(self) -> bool:
        """Whether the liquid is a liquor, with a pH, and not water that holds inert solutes."""
        reacts = any(j in REACTING and not x.equilibria for j, x in self.named_solutes.items())
        return reacts or bool(self.liquid.reagents or self.liquid.analysis)

    @property
    def solutes(self) -> dict[str, Solute]:
        """All that is transferred. A liquor takes up every reacting gas, wanted or not."""
        named = self.named_solutes
        fed = (*self.gas.composition, *self.liquid.composition) if self.has_chemistry else ()
        return named | {j: _PLAIN for j in fed if j in REACTING and j not in named}

    @property
    def factor_slots(self) -> list[str]:
        slots = ["transfer"]
        if any(not solute.equilibria for solute in self.solutes.values()):  # It is built in.
            slots.append("equilibrium")
        if self.dust is not None:
            slots.append("dust")
        return slots

    def dust_loading(self, dust: Dust) -> float:
        """In kg per normal m³ of the gas feed."""
        if "dust.loading" not in self.bases:
            return dust.loading
        return dust.loading * self.gas_flow("volume") / (self.gas_flow("molar") * NORMAL_VOLUME)

    def unlike(self, load: Self) -> str | None:
        if (load.has_chemistry, load.liquid.water) != (self.has_chemistry, self.liquid.water):
            return "has another kind of liquid. Give [liquid] the same keys, if only as 0"
        return super().unlike(load)

    @property
    def carried(self) -> Mapping[str, float]:
        return self.liquid.composition

    def flow_of(self, name: str) -> tuple[float, str]:
        if name != "liquid" or self.liquid.liquid_to_gas is None:
            return super().flow_of(name)
        own, of_gas = _RATIOS[self.bases.get("liquid.liquid_to_gas", _LIQUID_TO_GAS.unit)]
        return self.liquid.liquid_to_gas * self.gas_flow(of_gas), own

    def liquid_amounts(self) -> dict[str, dict[str, float]]:
        """What is dissolved in the liquid feed, by basis, as its property package takes it."""
        amounts: dict[str, dict[str, float]] = {basis: {} for basis in _AMOUNTS.values()}
        for table, kind in (("composition", _DISSOLVED), ("reagents", _REAGENT)):
            for name, amount in getattr(self.liquid, table).items():
                basis = self.bases.get(f"liquid.{table}.{name}", kind.unit)
                amounts[_AMOUNTS[basis]][name] = amount
        return amounts
