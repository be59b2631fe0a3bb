"""Which species a liquor's totals form, for floats and Pyomo expressions alike.

The charge balance sets the pH, given the ionic strength and the share of the sodium that is not
paired with carbonate or sulfate. Amounts are molalities, in mol per kg of water.
"""

import math
from collections.abc import Callable, Mapping

from contactor_units.correlations.maths import Value, exp, log, positive, sqrt
from contactor_units.properties.chemistry import (
    CHLORIDE,
    DISSOLVING,
    FAMILIES,
    HYDROGEN,
    HYDROXIDE,
    LN10,
    SODIUM,
    TOTALS,
    Species,
)
from contactor_units.properties.data import REFERENCE_TEMPERATURE

LOG_HYDROGEN_RANGE = (-19 * LN10, 5 * LN10)
_STRONG_CHARGE = {"NaOH": 1, "HCl": -1, "H2SO4": -2}  # the neutral salts drop out
_SALTING_OUT = 0.24  # ln γ of CO2 per mol/kg of ionic strength
# In mol/kg. Below these, logarithms give way to straight lines. The first does not move the root.
_LEAST_CHARGE = 1e-5
_LEAST_STRENGTH = 1e-5


class Solution:
    """A liquor at trial values of its three unknowns, each given as its natural logarithm.

    The three residuals are zero at equilibrium.

    Args:
        molalities: by component, of those in `TOTALS`.
        log_hydrogen: of the activity of H+, which is −pH ln 10.
        log_strength: of the ionic strength.
        log_unpaired: of the share of the sodium that is free.
    """

    def __init__(
        self,
        molalities: Mapping[str, Value],
        kelvin: Value,
        log_hydrogen: Value,
        log_strength: Value,
        log_unpaired: Value = 0.0,
    ) -> None:
        self.molalities, self.kelvin = molalities, kelvin
        self.log_hydrogen, self.log_strength = log_hydrogen, log_strength
        self.log_unpaired = log_unpaired
        self.terms: dict[str, Value] = {}
        self.totals: dict[str, Value] = {}
        for name, molality in molalities.items():
            for total, count in TOTALS[name].items():
                self.totals[total] = self.totals.get(total, 0) + count * molality
        self.families = {
            name: [s for s in members if not s.sodium or "sodium" in self.totals]
            for name, members in FAMILIES.items()
            if name in self.totals
        }

    def shared(self, name: str, term: Callable[[], Value]) -> Value:
        """A term that is used many times. A state block keeps it as a named expression."""
        if name not in self.terms:
            self.terms[name] = term()
        return self.terms[name]

    def log_activity_coefficient(self, species: Species) -> Value:
        """Debye and Hückel's law with Helgeson's linear term (the "B-dot" equation)."""
        strength, warmth = exp(self.log_strength), self.kelvin - REFERENCE_TEMPERATURE
        if not species.charge:
            return _SALTING_OUT * strength if species.name == "CO2" else 0.0
        root = exp(self.log_strength / 2)
        slope = self.shared(
            "slope", lambda: (0.5094 + warmth * (8.74e-4 + 4.21e-6 * warmth)) * root
        )
        return LN10 * (
            0.041 * strength - species.charge**2 * slope / (1 + 0.33 * species.size * root)
        )

    def log_constant(self, species: Species) -> Value:
        """Of its formation, in molalities and the total of sodium, at a pH of zero."""

        def term() -> Value:
            found = species.formation.log_constant(self.kelvin)
            if species.sodium:
                found += self.log_unpaired + self.log_activity_coefficient(SODIUM)
            return found - self.log_activity_coefficient(species)

        return self.shared(f"constant of {species.name}", term)

    def weight(self, species: Species) -> Value:
        """Its molality over the activity of the first species of its family."""
        found = exp(self.log_constant(species) + species.protons * self.log_hydrogen)
        return found * self.totals["sodium"] if species.sodium else found

    def capacity(self, family: str) -> Value:
        """The family's total over the activity of its first species."""
        return self.shared(
            f"capacity for {family}", lambda: positive(sum(map(self.weight, self.families[family])))
        )

    def mean(self, family: str, of: Callable[[Species], float]) -> Value:
        """The mean of a number over the species of a family."""
        terms = (of(s) * self.weight(s) for s in self.families[family] if of(s))
        return sum(terms) / self.capacity(family)

    def sum_of(self, of: Callable[[Species], float]) -> Value:
        """The sum of a number times the molality, over all species but free sodium and chloride."""
        water = (of(s) * self.weight(s) for s in (HYDROGEN, HYDROXIDE) if of(s))
        families = (f for f, members in self.families.items() if any(map(of, members)))
        return sum(water) + sum(self.totals[f] * self.mean(f, of) for f in families)

    @property
    def has_pairs(self) -> bool:
        return any(s.sodium for members in self.families.values() for s in members)

    def charges(self) -> tuple[Value, Value]:
        """The positive and the negative charge, each less what the strong ions have in common."""
        cations = self.sum_of(lambda s: max(s.protons, 0))
        anions = self.sum_of(lambda s: max(-s.protons, 0))
        strong = [z * self.molalities[j] for j, z in _STRONG_CHARGE.items() if j in self.molalities]
        if not strong:
            return cations, anions
        net = sum(strong)
        size = sqrt(net**2 + _LEAST_CHARGE**2)
        return cations + (size + net) / 2, anions + (size - net) / 2

    def charge_residual(self) -> Value:
        """As a logarithmic ratio, which is far nearer to linear in the pH than a difference."""
        cations, anions = self.charges()
        cations = self.shared("cations", lambda: cations)
        anions = self.shared("anions", lambda: anions)
        return _soft_log(cations, _LEAST_CHARGE) - _soft_log(anions, _LEAST_CHARGE)

    def ionic_strength(self) -> Value:
        def term() -> Value:
            sodium = exp(self.log_unpaired) * self.totals.get("sodium", 0)
            chloride = self.totals.get("chloride", 0)
            return (self.sum_of(lambda s: s.charge**2) + sodium + chloride) / 2

        return self.shared("ionic strength", term)

    def strength_residual(self) -> Value:
        return self.log_strength - _soft_log(self.ionic_strength(), _LEAST_STRENGTH)

    def pairing_residual(self) -> Value:
        """Written per mole of free sodium, so that it holds with no sodium at all."""
        paired = sum(
            self.totals[family]
            * exp(self.log_constant(s) + s.protons * self.log_hydrogen - self.log_unpaired)
            / self.capacity(family)
            for family, members in self.families.items()
            for s in members
            if s.sodium
        )
        return self.log_unpaired + log(positive(1 + paired))

    def henry(self, gas: str) -> Value:
        """The gas's pressure in Pa, over the activity of the first species that it forms."""
        return self.shared(
            f"Henry of {gas}", lambda: 1e5 * exp(-DISSOLVING[gas].log_constant(self.kelvin))
        )

    def volatility(self, gas: str) -> Value:
        """The gas's back-pressure in Pa, over the molality of its total."""
        if gas == "HCl":
            return self.henry(gas) * exp(self.log_hydrogen - self.log_constant(CHLORIDE))
        return self.henry(gas) / self.capacity(gas)

    def total(self, gas: str) -> Value:
        return self.totals["chloride" if gas == "HCl" else gas]

    def pressure(self, gas: str) -> Value:
        """The gas's back-pressure in Pa."""
        return self.volatility(gas) * self.total(gas)

    def reaction_enthalpy(self) -> Value:
        """In J per kg of water, counted from the dissolved molecules and the strong ions."""
        caustic = HYDROXIDE.formation.heat * self.molalities.get("NaOH", 0)
        return self.sum_of(lambda s: s.formation.heat) - caustic


class Interface(Solution):
    """The liquor at its surface, which holds more of some gases than the bulk and has its own pH.

    It keeps the bulk's activity coefficients and its free sodium.
    """

    def __init__(self, bulk: Solution, gained: Mapping[str, Value], log_hydrogen: Value) -> None:
        molalities = {j: molality + gained.get(j, 0) for j, molality in bulk.molalities.items()}
        super().__init__(
            molalities, bulk.kelvin, log_hydrogen, bulk.log_strength, bulk.log_unpaired
        )
        self.bulk = bulk

    def log_constant(self, species: Species) -> Value:
        return self.bulk.log_constant(species)

    def henry(self, gas: str) -> Value:
        return self.bulk.henry(gas)


def equilibrium(molalities: Mapping[str, float], kelvin: float) -> Solution:
    """The solution whose three residuals are zero.

    >>> round(-equilibrium({"SO2": 0.01}, 298.15).log_hydrogen / LN10, 2)
    2.19
    """
    held = {j: max(molality, 0.0) for j, molality in molalities.items()}
    return balanced(held, kelvin, lambda bulk, x: Interface(bulk, {}, x), LOG_HYDROGEN_RANGE)


def balanced(
    molalities: Mapping[str, float],
    kelvin: float,
    trial: Callable[[Solution, float], Solution],
    bracket: tuple[float, float],
) -> Solution:
    """The solution in which one unknown, such as the pH or a dose, balances the charges.

    `trial` applies that unknown to a solution of `molalities`. If no value in the bracket will do,
    the result is at the nearer end, and its charge residual is not zero.
    """
    from scipy.optimize import brentq

    def charge(guess: float) -> float:
        return float(trial(base, guess).charge_residual())

    def root(low: float, high: float) -> float | None:
        return brentq(charge, low, high, xtol=1e-12) if charge(low) * charge(high) < 0 else None

    base, unknown = Solution(molalities, kelvin, 0.0, math.log(1e-3)), bracket[0]
    for _ in range(100):
        near = max(unknown - 0.1, bracket[0]), min(unknown + 0.1, bracket[1])
        unknown = root(*near) or root(*bracket) or min(bracket, key=lambda end: abs(charge(end)))
        found = trial(base, unknown)
        strength, pairing = float(found.strength_residual()), float(found.pairing_residual())
        if max(abs(strength), abs(pairing)) < 1e-8:
            break
        base = Solution(
            molalities, kelvin, 0.0, base.log_strength - strength, base.log_unpaired - pairing
        )
    return found


def _soft_log(molality: Value, floor: float) -> Value:
    """ln x well above the floor. It goes on falling through zero, which a solver may pass."""
    return log(positive(molality + sqrt(molality**2 + floor**2)) / 2)
