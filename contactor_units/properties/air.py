"""What dry air is made of, for the cases in which one of its gases is transferred."""

from collections.abc import Collection, Mapping

# Mole fractions. CO2 is a round present-day figure, and nitrogen takes the rest.
MAIN_GASES = {"N2": 0.7812, "O2": 0.20946, "Ar": 0.00934}
CARBON_DIOXIDE = 420e-6


def with_air_resolved(
    composition: Mapping[str, float], moving: Collection[str]
) -> dict[str, float]:
    """The composition with its air split up as far as the `moving` components need it.

    A listed CO2 fraction is taken as all that there is, so that 0 gives air without any.

    >>> round(with_air_resolved({"air": 0.5, "O2": 0.5}, ["O2"])["O2"], 3)
    0.605
    """
    resolved = dict(composition)
    if "air" not in resolved:
        return resolved
    if "CO2" in moving and "CO2" not in resolved:
        resolved["CO2"] = CARBON_DIOXIDE * resolved["air"]
        resolved["air"] -= resolved["CO2"]
    if any(name in moving for name in MAIN_GASES):
        air = resolved.pop("air")
        for name, share in MAIN_GASES.items():
            resolved[name] = resolved.get(name, 0.0) + share * air
    return resolved
