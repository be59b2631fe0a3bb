"""The data of any component: one of the listed gases, the user's own, or a compound looked up.

Only a look-up imports `chemicals` and `thermo`. The user's components are passed to each package
that holds them and kept nowhere else, so that no case can see another's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from contactor_units.errors import InputError
from contactor_units.properties import checks, lookup, water_data
from contactor_units.properties.data import (
    CAS_NUMBERS,
    GASES,
    REFERENCE_PRESSURE,
    REFERENCE_TEMPERATURE,
    Gas,
    Source,
    fuller,
    like_air,
)
from contactor_units.properties.identity import identify
from contactor_units.properties.substances import Substance, substance

_SPELLINGS = {name.lower(): name for name in (*GASES, "HCl")} | {
    "methanol": "CH3OH",
    "water": "H2O",
}
_BY_CAS = {cas: name for name, cas in CAS_NUMBERS.items()}
_GIVEN = Source("as given")
# The upper limits catch values in g/mol and cm²/s.
_LIMITS = {
    "molar_mass": ("kg/mol", 1.0),
    "heat_capacity": ("J/(mol K)", 1e4),
    "diffusivity": ("m²/s", 1e-4),
    "liquid_diffusivity": ("m²/s", 1e-7),
}


@dataclass(frozen=True)
class Compound:
    """A component that no table has, in SI. The result says what it assumes for a missing value.

    Attributes:
        molar_mass: in kg/mol.
        heat_capacity: of the gas, in J/(mol K), taken as constant.
        diffusivity: in air at 25 °C and 1 atm, in m²/s.
        liquid_diffusivity: in water at 25 °C, in m²/s.
    """

    molar_mass: float
    heat_capacity: float | None = None
    diffusivity: float | None = None
    liquid_diffusivity: float | None = None

    def __post_init__(self) -> None:
        for name, (unit, most) in _LIMITS.items():
            if (given := getattr(self, name)) is not None or name == "molar_mass":
                checks.number(name, given, unit, high=most)


Compounds = Mapping[str, Compound]


def checked(given: object) -> dict[str, Compound]:
    """A package's `compounds` option."""
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(isinstance(c, Compound) for c in given.values()):
        raise InputError(f"compounds is {given!r}; give a dict of names and Compound objects.")
    for name in checks.names("compounds", given):
        if name.lower() in _SPELLINGS:
            raise InputError(f"{name!r} has built-in data. Give your own component another name.")
    return dict(given)


def usual_name(name: str) -> str:
    """The formula of a listed gas or of HCl, and any other known compound as it is typed.

    >>> usual_name("ammonia"), usual_name("7647-01-0"), usual_name("toluene")
    ('NH3', 'HCl', 'toluene')
    """
    return _SPELLINGS.get(name.lower()) or _BY_CAS.get(name) or _BY_CAS.get(cas_number(name), name)


def cas_number(name: str) -> str:
    return CAS_NUMBERS.get(_SPELLINGS.get(name.lower(), name)) or identify(name).cas


def molar_mass(name: str, compounds: Compounds | None = None) -> float:
    """In kg/mol."""
    if compounds and name in compounds:
        return compounds[name].molar_mass
    usual = usual_name(name)
    return GASES[usual].molar_mass if usual in GASES else identify(usual).molar_mass


def gas_data(name: str, compounds: Compounds | None = None) -> Gas:
    """A component's data as an ideal gas."""
    if compounds and name in compounds:
        return _own(name, compounds[name])
    usual = usual_name(name)
    return GASES[usual] if usual in GASES else lookup.looked_up(identify(usual))


def condensation_data(name: str, compounds: Compounds | None = None) -> Substance | None:
    """A component's critical point and vapour pressure, if they are known."""
    if compounds and name in compounds:
        return None
    return substance(usual_name(name)) or lookup.as_substance(identify(name))


def liquid_diffusivity(name: str, compounds: Compounds | None = None) -> tuple[float, Source]:
    """In water at 25 °C, in m²/s."""
    if compounds and name in compounds:
        if (given := compounds[name].liquid_diffusivity) is not None:
            return given, _GIVEN
    elif (usual := usual_name(name)) in water_data.MEASURED_DIFFUSIVITY:
        return water_data.MEASURED_DIFFUSIVITY[usual], Source("from the CRC Handbook, second-hand")
    elif volume := water_data.CRITICAL_VOLUME.get(usual) or lookup.critical_volume(identify(usual)):
        return water_data.wilke_chang(volume), Source("by Wilke and Chang's method")
    return water_data.ASSUMED_DIFFUSIVITY, Source("as a usual value", is_assumed=True)


def _own(name: str, compound: Compound) -> Gas:
    data = like_air(name, compound.molar_mass)
    sources = dict(data.sources)
    if compound.heat_capacity is not None:
        data = replace(data, cp=(compound.heat_capacity,))
        sources["heat capacity"] = _GIVEN
    if compound.diffusivity is not None:
        # The volume with which Fuller's method gives that value.
        air = GASES["air"]
        point = fuller(replace(data, diffusion_volume=0.0), air)
        most = point * REFERENCE_TEMPERATURE**1.75 / REFERENCE_PRESSURE
        if compound.diffusivity >= most:
            raise InputError(
                f"The diffusivity of {name}, {compound.diffusivity:g} m²/s, is more than a gas of "
                f"its molar mass can have in air; give a value below {most:.3g} m²/s."
            )
        volume = air.diffusion_volume * ((most / compound.diffusivity) ** 0.5 - 1) ** 3
        data = replace(data, diffusion_volume=volume)
        sources["diffusivity"] = _GIVEN
    return replace(data, sources=sources)
