"""Pure-gas data in SI. This module imports neither IDAES nor Pyomo.

The coefficients are fits of ours to tables as the `chemicals` package carries them: heat capacity
to the TRC ideal-gas equations (SO2 and H2S: the JANAF tables), viscosity and conductivity to
Tables 2-312 and 2-314 of Perry's Handbook, 8th edition (air: Lemmon and Jacobsen's equations).
tests/properties/fit_coefficients.py repeats the fits. The diffusion volumes are Fuller's, taken
second-hand; those of CH4, CH3OH and H2S are sums over the atoms.
"""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from contactor_units.errors import InputError

__all__ = ["GASES", "Gas", "gas"]

REFERENCE_TEMPERATURE = 298.15  # K
REFERENCE_PRESSURE = 101325.0  # Pa


class Source(NamedTuple):
    """Where a value comes from, in words that follow its name."""

    text: str
    is_assumed: bool = False


FULLER = Source("by Fuller's method")


@dataclass(frozen=True)
class Gas:
    """One ideal gas. Polynomials start with their constant term."""

    molar_mass: float  # kg/mol
    diffusion_volume: float
    cp: tuple[float, ...]  # J/(mol K), a polynomial in T/1000 K
    viscosity: tuple[float, ...]  # ln(Pa s), a polynomial in ln(T/298.15 K)
    conductivity: tuple[float, ...]  # ln(W/(m K)), likewise
    temperature_range: tuple[float, float]  # K; where all three fits and their sources hold
    label: str = ""  # which compound it is, unless it is one of `GASES`
    sources: Mapping[str, Source] = field(
        default_factory=lambda: {"diffusivity": FULLER}, hash=False
    )


GASES: dict[str, Gas] = {
    "air": Gas(
        molar_mass=28.965e-3,
        diffusion_volume=19.7,
        cp=(30.81489, -15.07517, 39.89349, -32.8593, 11.86442, -1.594472),
        viscosity=(-10.90096, 0.76615, -0.04942),
        conductivity=(-3.64104, 0.82889, -0.03635),
        temperature_range=(250.0, 1400.0),
    ),
    "N2": Gas(
        molar_mass=28.0134e-3,
        diffusion_volume=18.5,
        cp=(31.19494, -15.79353, 36.78844, -27.20373, 8.723389, -1.028919),
        viscosity=(-10.94089, 0.75214, -0.03982),
        conductivity=(-3.66966, 0.82565, -0.01608),
        temperature_range=(250.0, 1400.0),
    ),
    "O2": Gas(
        molar_mass=31.9988e-3,
        diffusion_volume=16.3,
        cp=(29.89675, -13.43276, 54.03298, -56.16753, 24.43592, -3.82757),
        viscosity=(-10.78898, 0.79342, -0.06103),
        conductivity=(-3.63225, 0.89414, -0.04098),
        temperature_range=(250.0, 1400.0),
    ),
    "Ar": Gas(
        molar_mass=39.948e-3,
        diffusion_volume=16.2,
        cp=(20.78616,),
        viscosity=(-10.69494, 0.81007, -0.05503),
        conductivity=(-4.03132, 0.79971, -0.04835),
        temperature_range=(250.0, 1400.0),
    ),
    "CO2": Gas(
        molar_mass=44.0095e-3,
        diffusion_volume=26.9,
        cp=(18.51676, 83.3989, -83.85499, 50.72654, -16.78592, 2.276357),
        viscosity=(-11.10917, 0.94303, -0.10849),
        conductivity=(-4.10735, 1.47073, -0.24924),
        temperature_range=(250.0, 1400.0),
    ),
    "H2O": Gas(
        molar_mass=18.01528e-3,
        diffusion_volume=13.1,
        cp=(33.84348, -8.826717, 33.14085, -23.84312, 8.128693, -1.12462),
        viscosity=(-11.53388, 1.1146, 0.0),
        conductivity=(-4.02905, 1.3973, 0.0),
        temperature_range=(273.16, 1073.15),
    ),
    "SO2": Gas(
        molar_mass=64.0638e-3,
        diffusion_volume=41.8,
        cp=(25.87068, 55.79419, -27.59067, -7.420799, 10.12659, -2.20818),
        viscosity=(-11.25654, 1.02588, -0.10456),
        conductivity=(-4.6509, 1.48523, -0.15506),
        temperature_range=(250.0, 900.0),
    ),
    "H2": Gas(
        molar_mass=2.01588e-3,
        diffusion_volume=6.12,
        cp=(24.54808, 27.11377, -58.56633, 58.63814, -25.64684, 4.068366),
        viscosity=(-11.62872, 0.68562, -0.00046),
        conductivity=(-1.72565, 0.78049, -0.01021),
        temperature_range=(250.0, 1400.0),
    ),
    "CO": Gas(
        molar_mass=28.0101e-3,
        diffusion_volume=18.0,
        cp=(31.4501, -18.8425, 47.3964, -39.09795, 14.18811, -1.918195),
        viscosity=(-10.94316, 0.76307, -0.06263),
        conductivity=(-3.69021, 0.84272, -0.04396),
        temperature_range=(250.0, 1250.0),
    ),
    "CH4": Gas(
        molar_mass=16.04246e-3,
        diffusion_volume=25.14,
        cp=(34.37511, -48.85814, 243.5363, -243.1453, 103.1878, -16.08398),
        viscosity=(-11.40063, 0.84378, -0.07232),
        conductivity=(-3.37547, 1.23006, 0.08674),
        temperature_range=(250.0, 600.0),
    ),
    "CH3OH": Gas(
        molar_mass=32.04186e-3,
        diffusion_volume=31.25,
        cp=(32.88475, -10.71407, 233.7207, -268.8721, 122.9719, -20.11175),
        viscosity=(-11.55237, 1.09714, -0.10227),
        conductivity=(-4.18333, 1.7862, 0.0),
        temperature_range=(273.0, 684.37),
    ),
    "NH3": Gas(
        molar_mass=17.03052e-3,
        diffusion_volume=20.7,
        cp=(30.69763, 0.2463151, 76.53161, -79.80579, 34.35976, -5.446294),
        viscosity=(-11.50042, 1.06988, -0.02796),
        conductivity=(-3.68532, 1.3799, 0.0),
        temperature_range=(250.0, 900.0),
    ),
    "H2S": Gas(
        molar_mass=34.08088e-3,
        diffusion_volume=27.52,
        cp=(33.72794, -11.49101, 56.94524, -48.47284, 17.39597, -2.323432),
        viscosity=(-11.27774, 1.0134, 0.0),
        conductivity=(-4.25047, 1.34262, -0.27845),
        temperature_range=(250.0, 480.0),
    ),
}

CAS_NUMBERS = {
    "air": "132259-10-0",
    "N2": "7727-37-9",
    "O2": "7782-44-7",
    "Ar": "7440-37-1",
    "CO2": "124-38-9",
    "H2O": "7732-18-5",
    "SO2": "7446-09-5",
    "H2": "1333-74-0",
    "CO": "630-08-0",
    "CH4": "74-82-8",
    "CH3OH": "67-56-1",
    "NH3": "7664-41-7",
    "H2S": "7783-06-4",
    "HCl": "7647-01-0",
}
_ALIASES = {"methanol": "CH3OH"}


def fuller(a: Gas, b: Gas) -> float:
    """The binary diffusivity in m²/s, times the pressure in Pa, over (T/K)^1.75."""
    molar_mass = 2000 / (1 / a.molar_mass + 1 / b.molar_mass)
    size = a.diffusion_volume ** (1 / 3) + b.diffusion_volume ** (1 / 3)
    return 1.43e-2 / (molar_mass**0.5 * size**2)


def like_air(label: str, molar_mass: float) -> Gas:
    """What is assumed of a gas until more than its molar mass is known."""
    as_air = Source("as that of air", is_assumed=True)
    sources = {
        "heat capacity": Source("as 1 kJ/(kg K)", is_assumed=True),
        "viscosity": as_air,
        "conductivity": as_air,
        "diffusivity": Source("from its molar mass alone", is_assumed=True),
    }
    return replace(
        GASES["air"],
        molar_mass=molar_mass,
        diffusion_volume=1e3 * molar_mass,
        cp=(max(1e3 * molar_mass, GASES["Ar"].cp[0]),),
        label=label,
        sources=sources,
    )


def is_gas(name: str) -> bool:
    return _ALIASES.get(name, name) in GASES


def gas(name: str) -> Gas:
    """The data of a gas, by its name in `GASES` or "methanol".

    >>> gas("methanol") is GASES["CH3OH"]
    True
    """
    if isinstance(name, str) and is_gas(name):
        return GASES[_ALIASES.get(name, name)]
    spelling = {known.lower(): known for known in (*GASES, *_ALIASES)}
    nearest = difflib.get_close_matches(str(name).lower(), spelling, n=1)
    hint = f"Did you mean {spelling[nearest[0]]!r}? " if nearest else ""
    raise InputError(
        f"There are no data for the gas {name!r}. {hint}The gases are {', '.join(GASES)}."
    )
