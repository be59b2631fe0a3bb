"""The case file of a gas - flowing solids - fixed bed contactor."""

from collections.abc import Collection, Mapping
from typing import Annotated

from ...correlations import catalogue
from ...correlations.base import Correlation
from ...correlations.registry import lookup
from ..fields import (
    ByComponent,
    Choice,
    Coefficients,
    Density,
    Flow,
    Fraction,
    FractionOrOne,
    FractionOrZero,
    FrozenDict,
    HeatTransfer,
    Integer,
    Length,
    Name,
    NonNegative,
    Number,
    Positive,
    Rate,
    Real,
    Section,
    Temperature,
    Velocity,
)
from ..lists import ByTemperature, Numbers
from ..schema import (
    RATE_KEYS,
    Column,
    Common,
    Duty,
    Limits,
    Model,
    Packing,
    Shares,
    Stream,
    ZoneHeight,
)
from .sieve_file import read_sieve

MolarHeat = Annotated[float, Number("J/mol", ends="[)")]


class Sieve(Section):
    file: Name | None = None  # `validate` puts the file's numbers in its place
    openings: Annotated[tuple[float, ...], Numbers(Number("m", ends="[)"), zero="pan")]
    passing: Shares | None = None
    retained: Shares | None = None

    @property
    def analysis(self) -> dict[str, tuple[float, ...]]:
        return {key: values for key, values in self if values is not None}


class Solids(Stream):
    flow: Annotated[float, Flow(bases=("mass", "volume"))] | None = None
    name: Name | None = None
    particle_diameter: Length | None = None
    sieve: Sieve | None = None
    particle_density: Density
    skeletal_density: Density | None = None
    heat_capacity: Annotated[float | tuple[tuple[float, float], ...], ByTemperature("J/kg/K")]
    loading: ByComponent[Annotated[float, Number("mol/kg", ends="[)")]] = FrozenDict()


class FixedPacking(Packing):
    specific_area: Annotated[float, Number("m^2/m^3")]
    static_holdup: FractionOrZero | None = None


class GFSColumn(Column):
    finite_elements: Annotated[int, Integer(low=2, high=2000)] | None = None
    hopper_height: ZoneHeight | None = None
    gas_inlet_height: ZoneHeight | None = None
    distributor_height: ZoneHeight | None = None
    disengagement_height: ZoneHeight | None = None


class GFSModel(Model):
    holdup: Choice | None = None
    loading: Choice | None = None
    flooding: Choice | None = None
    pressure_drop: Choice | None = None
    slip_velocity: Velocity | None = None
    particle_velocity: Velocity | None = None
    measured_holdup: Fraction | None = None


class Transfer(Section):
    heat_transfer_coefficient: HeatTransfer | None = None
    contact_efficiency: FractionOrOne | None = None
    gas_mixing_layers: NonNegative | None = None
    solids_mixing_layers: NonNegative | None = None
    wall_coefficient: Annotated[float, Number("W/m^2/K", ends="[)")] | None = None
    wall_temperature: Temperature | None = None


class Isotherm(Section):
    """Its name, and those of its coefficients that have keys of their own, with units."""

    isotherm: Choice
    henry: Annotated[float, Number("mol/kg/Pa")] | None = None
    capacity: Annotated[float, Number("mol/kg")] | None = None
    affinity: Annotated[float, Number("1/Pa")] | None = None
    exponent: Positive | None = None
    capacity_slope: Real | None = None
    exponent_slope: Real | None = None
    heat: MolarHeat | None = None
    reference_temperature: Temperature | None = None


class Adsorbate(Isotherm):
    coefficients: Coefficients = FrozenDict()
    heat_of_adsorption: MolarHeat
    ldf_coefficient: Rate
    film_coefficient: Rate | None = None

    @property
    def correlation(self) -> Correlation:
        return lookup("adsorption", "isotherm", self.isotherm)

    @property
    def given_coefficients(self) -> dict[str, float]:
        named = {key: getattr(self, key) for key in Isotherm.model_fields if key != "isotherm"}
        return {key: x for key, x in named.items() if x is not None} | dict(self.coefficients)

    @property
    def isotherm_coefficients(self) -> dict[str, float]:
        """Those given. An isotherm with a `heat` takes the heat of adsorption by default."""
        takes_heat = "heat" in self.correlation.coefficients
        return ({"heat": self.heat_of_adsorption} if takes_heat else {}) | self.given_coefficients


class GFSDuty(Duty):
    solids_outlet_temperature: Temperature | None = None


class GFSLimits(Limits):
    fines_lost: Fraction | None = None


class GFSSections(Common):
    falling_name = "solids"
    dimensions = ("column.diameter", "column.length")
    load_keys = ("gas", *(f"solids.{key}" for key in (*RATE_KEYS, "temperature", "loading")))
    catalogues = FrozenDict(packing=catalogue.packing, solids=catalogue.solid)
    file_readers = FrozenDict({"solids.sieve": read_sieve})

    solids: Solids
    packing: FixedPacking
    column: GFSColumn
    model: GFSModel
    transfer: Transfer
    adsorption: ByComponent[Adsorbate] = FrozenDict()
    duty: GFSDuty
    limits: GFSLimits

    @classmethod
    def overruled(cls, entry: catalogue.Entry, given: Collection[str]) -> list[str]:
        keys = list(given)
        # A solid with no pores has one density, and that is the user's if they give one.
        has_pores = entry.values.get("skeletal_density") != entry.values.get("particle_density")
        if "particle_density" in given and not has_pores:
            keys.append("skeletal_density")
        if "sieve" in given:
            keys.append("particle_diameter")
        return keys

    @property
    def isotherms(self) -> dict[str, Correlation]:
        return {name: adsorbate.correlation for name, adsorbate in self.adsorption.items()}

    @property
    def transferred(self) -> list[str]:
        return list(self.adsorption)

    @property
    def carried(self) -> Mapping[str, float]:
        return self.solids.loading
