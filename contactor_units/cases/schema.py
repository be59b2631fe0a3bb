"""The sections that the case files of both units share. None leaves a value to the unit."""

import math
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Annotated, ClassVar, Self

from pydantic import AfterValidator, Field, model_validator

from ..correlations.base import Correlation
from ..correlations.catalogue import Entry
from ..correlations.maths import GAS_CONSTANT
from ..errors import InputError
from ..files.quantities import flow_basis, unit_of
from ..files.toml_text import Tables
from ..properties.air import with_air_resolved
from ..properties.compounds import Compound, gas_data, molar_mass
from . import humidity
from .fields import (
    ByComponent,
    ByName,
    Coefficients,
    Flow,
    Fraction,
    FractionOrOne,
    FrozenDict,
    Integer,
    Keys,
    Kind,
    Label,
    Length,
    Name,
    NonNegative,
    Number,
    Option,
    Positive,
    PressureDifference,
    Section,
    Temperature,
    Velocity,
)
from .lists import Numbers
from .measures import GasShare
from .schema_uncertainty import Ranges, Uncertainty

FORMAT = 1
RATE_KEYS = ("flow", "mass_flux", "velocity", "liquid_to_gas")
HUMIDITY_KEYS = ("relative_humidity", "wet_bulb_temperature", "dew_point")
SUM_TOLERANCE = 1e-3

FileReader = Callable[[Path], tuple[Tables, tuple[str, ...]]]  # gives a table, and notes on it

ZoneHeight = Annotated[float, Number("m", ends="[)")]
Shares = Annotated[tuple[float, ...], Numbers(Number(high=1, ends="[]"))]


class Stream(Section):
    """An inlet. `flow` is in kg/s, mol/s or actual m³/s, as `flow_basis` says."""

    flow: Annotated[float, Flow()] | None = None
    flow_basis: Annotated[str | None, Field(exclude=True)] = None
    mass_flux: Annotated[float, Number("kg/m^2/s")] | None = None
    velocity: Velocity | None = None
    temperature: Temperature

    @model_validator(mode="before")
    @classmethod
    def _add_basis(cls, given: Tables) -> Tables:
        try:
            return given | {"flow_basis": flow_basis(unit_of(given.get("flow")))}
        except InputError:  # There is no flow, or its own field reports the fault.
            return given


def _sums_to_one(fractions: dict[str, float]) -> FrozenDict[float]:
    total = sum(fractions.values())
    if abs(total - 1) > SUM_TOLERANCE * (1 + 1e-9):
        raise InputError(f"the mole fractions add up to {total:.6g}. They must add up to 1")
    return FrozenDict({name: fraction / total for name, fraction in fractions.items()})


class Gas(Stream):
    """With a humidity, `composition` is that of the dry gas."""

    pressure: Annotated[float, Number("Pa")]
    standard_temperature: Temperature | None = None  # what scfm and Sm3/h refer to
    standard_pressure: Annotated[float, Number("Pa")] | None = None
    composition: Annotated[
        ByComponent[Annotated[float, GasShare(ends="[]")]], AfterValidator(_sums_to_one)
    ] = FrozenDict(air=1.0)
    relative_humidity: Annotated[float, Number(high=1, ends="[]")] | None = None
    wet_bulb_temperature: Temperature | None = None
    dew_point: Temperature | None = None


class OwnComponent(Section):
    """The diffusivities are in air and in water, at 25 °C and 1 atm."""

    molar_mass: Annotated[float, Number("kg/mol", high=1)]
    heat_capacity: Annotated[float, Number("J/mol/K", high=1e4)] | None = None
    diffusivity: Annotated[float, Number("m^2/s", high=1e-4)] | None = None
    liquid_diffusivity: Annotated[float, Number("m^2/s", high=1e-7)] | None = None


class Datasheet(Section):
    tag: Label | None = None
    project: Label | None = None
    revision: Label | None = None
    date: Label | None = None


class Packing(Section):
    name: Name | None = None
    size: Length
    voidage: Fraction


class Column(Section):
    diameter: Length | None = None
    length: Length | None = None


class Model(Section):
    factors: ByName[Positive] = FrozenDict()
    coefficients: ByName[Coefficients] = FrozenDict()
    measured_flooding_velocity: Velocity | None = None


class Duty(Section):
    gas_outlet_temperature: Temperature | None = None
    removal: ByComponent[Fraction] = FrozenDict()
    stripping: ByComponent[Fraction] = FrozenDict()
    outlet: ByComponent[Annotated[float, GasShare()]] = FrozenDict()

    @property
    def components(self) -> dict[str, str]:
        """Each component that a duty names, with that duty's key."""
        tables = ((kind, table) for kind, table in self if isinstance(table, Mapping))
        return {name: f"duty.{kind}.{name}" for kind, table in tables for name in table}


class Limits(Section):
    flood_fraction: FractionOrOne | None = None
    pressure_drop: PressureDifference | None = None
    diameter: Length | None = None
    length: Length | None = None
    diameter_ratio: Positive | None = None
    bed_layers: Positive | None = None


class Cost(Section):
    """Prices are plain numbers: USD per kWh, per m³ of packing and per m² of grid or demister."""

    electricity_price: NonNegative | None = None
    packing_price: NonNegative | None = None
    grid_price: NonNegative | None = None
    demister_price: NonNegative | None = None
    operating_hours: Annotated[float, Number(high=8784, ends="(]")] | None = None
    capital_recovery_factor: Positive | None = None
    shell_thickness: Length | None = None
    blower_efficiency: FractionOrOne | None = None
    pump_efficiency: FractionOrOne | None = None
    lift_efficiency: FractionOrOne | None = None


class Common(Section):
    """A whole case. Each unit adds its own sections, and says what it calls things."""

    falling_name: ClassVar[str]  # the section of the stream that falls
    dimensions: ClassVar[tuple[str, ...]]  # the last is the height that sets the transfer
    more_factors: ClassVar[tuple[str, ...]] = ("transfer",)  # than those of the model slots
    load_keys: ClassVar[tuple[str, ...]]  # what a load may change, and all under it
    catalogues: ClassVar[Mapping[str, Callable[[str], Entry]]]  # by section
    file_readers: ClassVar[Mapping[str, FileReader]] = {}  # by the table that a file may give

    format: Annotated[int, Integer(low=1, high=FORMAT)] = FORMAT
    title: Name | None = None
    unit: Annotated[str, Option()]
    objective: Annotated[str, Option(("diameter", "volume", "cost"))] = "diameter"
    gas: Gas
    cost: Cost
    uncertainty: Uncertainty
    packing: Packing
    column: Column
    model: Model
    duty: Duty
    limits: Limits
    components: ByComponent[OwnComponent] = FrozenDict()
    datasheet: Datasheet
    # `validate` fills the last three. `bases` has the SI unit of each `Measure` not in its first.
    loads: ByName[Annotated[Mapping[str, Annotated[float, Kind()]], Keys.FEED]] = FrozenDict()
    free: Ranges = FrozenDict()
    bases: Annotated[Mapping[str, str], Field(exclude=True)] = FrozenDict()

    @classmethod
    def overruled(cls, entry: Entry, given: Collection[str]) -> list[str]:
        """The keys of a catalogue's entry that a section with the `given` keys does not take."""
        return list(given)

    @property
    def isotherms(self) -> dict[str, Correlation]:
        """The isotherm of each adsorbate."""
        return {}

    @property
    def transferred(self) -> list[str]:
        """The adsorbates or the solutes."""
        raise NotImplementedError

    @property
    def carried(self) -> Mapping[str, float]:
        """What the falling feed holds, by component."""
        raise NotImplementedError

    @property
    def factor_slots(self) -> list[str]:
        """Those of `more_factors` that have an effect in this case."""
        return ["transfer"]

    @property
    def compounds(self) -> dict[str, Compound]:
        return {name: Compound(**dict(entry)) for name, entry in self.components.items()}

    @property
    def gas_listed(self) -> dict[str, float]:
        """The mole fractions that the case lists, with the water of its humidity."""
        water = self.water_in_gas()
        if water is None:
            return dict(self.gas.composition)
        return {name: (1 - water) * y for name, y in self.gas.composition.items()} | {"H2O": water}

    @property
    def gas_feed(self) -> dict[str, float]:
        """Its mole fractions, in which air shows those of its gases that are transferred."""
        return with_air_resolved(self.gas_listed, self.transferred)

    def duty_kind(self, kind: str, name: str) -> str:
        """What a duty on a component means. A gas that lists none of it is meant to take it up,
        if the other feed has any."""
        if kind != "removal" or self.gas_listed.get(name):
            return kind
        return kind if self.gas_feed.get(name) and not self.carried.get(name) else "stripping"

    def unlike(self, load: Self) -> str | None:
        """Why one model cannot hold both this case and that load, if it cannot."""
        for name in set(load.transferred) ^ set(self.transferred):
            return f"only this load has {name}. List it in the case's own feed too, if only as 0"
        for name in self.duty.removal:
            if load.duty_kind("removal", name) != self.duty_kind("removal", name):
                return f"duty.removal.{name} needs {name} in the same feed at every load"
        for name in self.duty.stripping:
            if not load.carried.get(name):
                return f"duty.stripping.{name} needs {name} in the feed at every load"
        return None

    def water_in_gas(self) -> float | None:
        """The mole fraction that the gas's humidity stands for, if one is given."""
        gas = self.gas
        state = (gas.temperature, gas.pressure)
        if gas.relative_humidity is not None:
            return humidity.from_relative_humidity(gas.relative_humidity, *state)
        if gas.dew_point is not None:
            return humidity.from_dew_point(gas.dew_point, *state)
        if gas.wet_bulb_temperature is not None:
            return humidity.from_wet_bulb(gas.wet_bulb_temperature, *state, self._dry_enthalpy)
        return None

    def _dry_enthalpy(self, kelvin: float) -> float:
        parts = self.gas.composition.items()
        return sum(y * humidity.enthalpy(gas_data(j, self.compounds).cp, kelvin) for j, y in parts)

    def flow_of(self, name: str) -> tuple[float, str]:
        """A stream's flow in SI and its basis, however the case gives it."""
        stream: Stream = getattr(self, name)
        if stream.flow is not None:
            return stream.flow, str(stream.flow_basis)
        area = math.pi / 4 * (self.column.diameter or 0) ** 2
        if stream.mass_flux is not None:
            return area * stream.mass_flux, "mass"
        return area * (stream.velocity or 0), "volume"

    def gas_flow(self, basis: str) -> float:
        """The gas feed's flow in that basis, as an ideal gas."""
        per_mole = {
            "molar": 1.0,
            "mass": sum(y * molar_mass(j, self.compounds) for j, y in self.gas_feed.items()),
            "volume": GAS_CONSTANT * self.gas.temperature / self.gas.pressure,
        }
        amount, own = self.flow_of("gas")
        return amount * per_mole[basis] / per_mole[own]
