"""A liquid feed's mole fractions, from concentrations as people state them."""

from collections.abc import Mapping

from contactor_units.errors import InputError, suggest
from contactor_units.properties import checks, forms, water_data
from contactor_units.properties.chemistry import WATER_MOLAR_MASS

Amounts = Mapping[str, float]

_BASES = {
    "mole_fractions": "mol/mol",
    "mass_fractions": "kg/kg",
    "mass_concentrations": "kg/m³",
    "molarities": "mol/m³",
}


def density(kelvin: float) -> float:
    """That of water, which the packages keep for any solution."""
    kelvin = checks.number("temperature", kelvin, "K", 230.0, 600.0)
    return float(forms.log_polynomial(water_data.DENSITY, kelvin))


def moles_per_kilogram(
    kelvin: float, molar_masses: Amounts, amounts: Mapping[str, Amounts | None]
) -> dict[str, float]:
    """How much of each named substance a kg of the solution holds.

    >>> moles_per_kilogram(298.15, {"NaOH": 0.04}, {"mass_fractions": {"NaOH": 0.01}})
    {'NaOH': 0.25}
    """
    given = _checked(amounts, molar_masses)
    volume = 1 / density(kelvin)
    moles = {j: share / molar_masses[j] for j, share in given["mass_fractions"].items()}
    moles |= {j: c * volume / molar_masses[j] for j, c in given["mass_concentrations"].items()}
    moles |= {j: c * volume for j, c in given["molarities"].items()}
    fractions = given["mole_fractions"]
    if sum(fractions.values()) >= 1:
        raise InputError("The solutes' mole fractions add up to 1 or more, which leaves no water.")
    # All moles in the kg, if each solute weighs its excess more than the water that it replaces.
    excess = {j: mass - WATER_MOLAR_MASS for j, mass in molar_masses.items()}
    total = (1 - sum(n * excess[j] for j, n in moles.items())) / (
        WATER_MOLAR_MASS + sum(x * excess[j] for j, x in fractions.items())
    )
    return moles | {j: x * total for j, x in fractions.items()}


def water_share(moles: Amounts, molar_masses: Amounts) -> float:
    """The mass of water in a kg of solution that holds these moles."""
    dissolved = sum(n * molar_masses[j] for j, n in moles.items())
    if dissolved >= 1 or min(moles.values(), default=0) < 0:
        raise InputError("What is dissolved weighs as much as the liquid, which leaves no water.")
    return 1 - dissolved


def as_fractions(moles: Amounts, molar_masses: Amounts) -> dict[str, float]:
    """The mole fractions of all of `molar_masses`, where water makes up the kg."""
    every = dict(moles) | {"H2O": water_share(moles, molar_masses) / WATER_MOLAR_MASS}
    return {j: every.get(j, 0.0) / sum(every.values()) for j in molar_masses}


def _checked(amounts: Mapping[str, Amounts | None], known: Amounts) -> dict[str, dict[str, float]]:
    for basis in amounts.keys() - _BASES.keys():
        raise InputError(f"A feed has no {basis!r}. {suggest(basis, _BASES)}")
    tables = {b: checks.table(b, amounts.get(b), unit, -float("inf")) for b, unit in _BASES.items()}
    names = [name for table in tables.values() for name in table]
    for basis, table in tables.items():
        for name, amount in table.items():
            if name not in known:
                raise InputError(f"{basis} names {name!r}; add it to the package's solutes.")
            if names.count(name) > 1:
                raise InputError(f"The feed gives {name!r} more than once; keep one amount.")
            if amount < 0:
                raise InputError(f"{basis}[{name!r}] is {amount:g}; it cannot be negative.")
    return tables
