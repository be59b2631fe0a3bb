"""A compound's data from the `chemicals` and `thermo` packages, in the forms of data.py."""

import functools
import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial.polynomial import polyfit

from contactor_units.properties.data import FULLER, REFERENCE_TEMPERATURE, Gas, Source, like_air
from contactor_units.properties.identity import Identity
from contactor_units.properties.substances import Substance

if TYPE_CHECKING:
    from thermo.utils import TDependentProperty

_SPAN = (250.0, 1000.0)  # K, of the fits

# Fuller's diffusion volumes, second-hand from Poling, Prausnitz and O'Connell, Table 11-1.
_ATOMS = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "S": 22.9}
_ATOMS |= {"F": 14.7, "Cl": 21.0, "Br": 21.9, "I": 29.8}
_AROMATIC_RING = -18.3
_MOLECULES = {"He": 2.67, "Ne": 5.98, "Kr": 24.5, "Xe": 32.7}
_MOLECULES |= {"N2O": 35.9, "F6S": 71.3, "Cl2": 38.4, "Br2": 69.0}


@functools.cache
def looked_up(compound: Identity) -> Gas:
    """Each property by the best method that `thermo` has, and else as `like_air` assumes it."""
    import chemicals
    import thermo

    cas, grams = compound.cas, 1e3 * compound.molar_mass
    atoms = chemicals.simple_formula_parser(compound.formula)
    critical = {"Tc": chemicals.Tc(cas), "Pc": chemicals.Pc(cas)}
    # The estimate from the atoms was made for organic compounds.
    similarity = chemicals.similarity_variable(atoms, grams) if "C" in atoms else None
    cp = thermo.HeatCapacityGas(CASRN=cas, MW=grams, similarity_variable=similarity)
    viscosity = thermo.ViscosityGas(CASRN=cas, MW=grams, **critical)
    conductivity = thermo.ThermalConductivityGas(CASRN=cas)
    data = like_air(f"{compound.name} (CAS {cas})", compound.molar_mass)
    sources = dict(data.sources)
    if fit := _polynomial(cp):
        low, high = cp.T_limits[cp.method]
        data = replace(data, cp=fit, temperature_range=(max(low, _SPAN[0]), min(high, _SPAN[1])))
        sources["heat capacity"] = Source(f"from thermo's method {cp.method}")
    if fit := _log_polynomial(viscosity):
        data = replace(data, viscosity=fit)
        sources["viscosity"] = Source(f"from thermo's method {viscosity.method}")
    if fit := _log_polynomial(conductivity):
        data = replace(data, conductivity=fit)
        sources["conductivity"] = Source(f"from thermo's method {conductivity.method}")
    if volume := _diffusion_volume(compound, atoms):
        data = replace(data, diffusion_volume=volume)
        sources["diffusivity"] = FULLER
    return replace(data, sources=sources)


@functools.cache
def critical_volume(compound: Identity) -> float | None:
    """In cm³/mol."""
    import chemicals

    return 1e6 * volume if (volume := chemicals.Vc(compound.cas)) else None


@functools.cache
def as_substance(compound: Identity) -> Substance | None:
    """What tells whether it condenses, if its critical point and vapour pressure are known."""
    import chemicals
    import thermo

    cas = compound.cas
    hottest, highest, omega = chemicals.Tc(cas), chemicals.Pc(cas), chemicals.omega(cas)
    if None in (hottest, highest, omega):
        return None
    curve = thermo.VaporPressure(CASRN=cas, Tc=hottest, Pc=highest, omega=omega)
    kelvin = np.linspace(min(_SPAN[0], 0.6 * hottest), hottest, 40)
    if (pressures := _sampled(curve, kelvin)) is None:
        return None
    terms = np.column_stack([kelvin**0, 1 / kelvin, np.log(kelvin), kelvin**2])
    fit = np.linalg.lstsq(terms, np.log(pressures))[0].tolist()
    return Substance((compound.name,), compound.molar_mass, hottest, highest, omega, (*fit, 2.0))


def _diffusion_volume(compound: Identity, atoms: dict[str, int]) -> float | None:
    if compound.formula in _MOLECULES:
        return _MOLECULES[compound.formula]
    if not atoms.keys() <= _ATOMS.keys():
        return None
    # A structure numbers both ends of each ring, and an aromatic one has two double bonds or more.
    rings = len(re.findall(r"\d", re.sub(r"\[.*?]", "", compound.smiles))) // 2
    aromatic = min(rings, len(re.findall(r"=(?!O)", compound.smiles)) // 2)
    return sum(_ATOMS[atom] * count for atom, count in atoms.items()) + aromatic * _AROMATIC_RING


def _sampled(curve: Callable[[float], float | None], kelvin: np.ndarray) -> np.ndarray | None:
    values = np.array([curve(t) for t in kelvin.tolist()], dtype=float)
    return values if (values > 0).all() else None


def _polynomial(curve: Callable[[float], float | None]) -> tuple[float, ...]:
    """Points beyond the span only keep the ends sensible."""
    kelvin = np.geomspace(200.0, 2500.0, 60)
    if (values := _sampled(curve, kelvin)) is None:
        return ()
    weights = np.where((kelvin >= _SPAN[0]) & (kelvin <= _SPAN[1]), 1.0, 0.02) / values
    return tuple(polyfit(kelvin / 1000, values, 4, w=weights).tolist())


def _log_polynomial(curve: "TDependentProperty") -> tuple[float, ...]:
    """Only from the method's own range, as `thermo` may jump beyond it."""
    low, high = curve.T_limits.get(curve.method, (0.0, 0.0))
    low, high = max(low, _SPAN[0]) + 0.01, min(high, _SPAN[1]) - 0.01
    if high < 1.1 * low:
        return ()
    kelvin, degree = np.geomspace(low, high, 20), 2 if low < 350 and high > 1.5 * low else 1
    if (values := _sampled(curve.T_dependent_property, kelvin)) is None:
        return ()
    return tuple(polyfit(np.log(kelvin / REFERENCE_TEMPERATURE), np.log(values), degree).tolist())
