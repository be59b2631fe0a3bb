"""The validation page's section on compounds and the liquor."""

from ...properties.chemistry import LN10
from ...properties.speciation import equilibrium
from .common import table

# °C, molalities, and PHREEQC's pH and back-pressure in Pa. The tests repeat each on PHREEQC.
CHECK_VALUES = (
    (25, {"SO2": 0.01}, 2.19, "SO2", 242),
    (25, {"SO2": 0.1}, 1.52, "SO2", 5248),
    (30, {"NH3": 0.1, "H2SO4": 0.04}, 8.62, "NH3", 39.2),
    (25, {"H2S": 0.01, "NaOH": 0.012}, 11.25, "H2S", 0.496),
    (60, {"SO2": 0.3, "NaOH": 0.4}, 6.48, "SO2", 1.90),
    (20, {"SO2": 0.001, "CO2": 0.0021, "NaOH": 0.0023, "NaCl": 0.5}, 6.14, "SO2", 0.00167),
)
# The median and the worst error in pH, and the same in back-pressure. The tests repeat these too.
ERRORS = {
    "Thermoddem, ionic strength up to 0.1": (0.001, 0.006, 0.003, 0.017),
    "Thermoddem, 0.1 to 0.72": (0.004, 0.037, 0.011, 0.121),
    "Thermoddem, SO2 in seawater with its magnesium and calcium": (0.030, 0.032, 0.082, 0.105),
    "phreeqc.dat, up to 0.1": (0.008, 0.182, 0.043, 0.548),
    "phreeqc.dat, 0.1 to 0.72": (0.036, 0.975, 0.130, 6.577),
}

_CHECK_HEADER = ("°C", "Totals", "pH", "PHREEQC's", "Back-pressure, Pa", "PHREEQC's")
_ERROR_HEADER = ("PHREEQC with", "pH, median", "pH, worst", "Pressure, median", "Pressure, worst")
_MODELS = (
    ("Equilibria and heats of reaction", "published", "The Thermoddem database; compared below."),
    (
        "Henry constants of other compounds",
        "published",
        "Means over Sander's compilation, as `thermo` has them. The sources scatter, often by a "
        "factor of 1.5 and at times by far more.",
    ),
    ("Diffusivities", "published", "Fuller's method in the gas; Wilke and Chang's in water."),
    (
        "Enhanced liquid film",
        "assumed",
        "Film theory with instantaneous reactions and equal diffusivities. The tests check both "
        "limits and the passage between them against closed forms.",
    ),
    ("CO2 without enhancement", "assumed", "Too little uptake above a pH of about 11.5."),
    ("Sea salt as sodium chloride and sulfate", "assumed", "Compared below."),
    ("Density and viscosity of water", "assumed", "Seawater is 3 % denser."),
)


def section() -> str:
    return f"""\
## Compounds and the liquor

None of these models has been compared with a measurement on a scrubber.

{table(("Model", "Status", "Evidence"), _MODELS)}

The reference for the chemistry is the program PHREEQC. These are single liquors, in mol/kg.

{table(_CHECK_HEADER, map(_row, CHECK_VALUES))}

Each row below but that for seawater covers 200 seeded liquors at 10–70 °C. They hold one or two
gases in water, caustic, soda or sulfuric acid, some with salt.
`python -m tests.properties.phreeqc_reference` repeats the comparison.

{table(_ERROR_HEADER, (_error_row(name, *errors) for name, errors in ERRORS.items()))}

Our constants come from Thermoddem, so its rows show that the chemistry is solved correctly, and
what the species that we leave out would change. The rows for phreeqc.dat, an independent database
that covers CO2, H2S and NH3, show how far published data differ. The large differences are in
alkaline liquors that hold carbonate, where the two databases disagree on how strongly sodium pairs
with it. Allow for that where the back-pressure over soda decides a design.
"""


def _row(check: tuple[int, dict[str, float], float, str, float]) -> list[str | float]:
    celsius, molalities, ph, gas, pressure = check
    found = equilibrium(molalities, celsius + 273.15)
    totals = ", ".join(f"{name} {molality:g}" for name, molality in molalities.items())
    ours = f"{-found.log_hydrogen / LN10:.2f}"
    return [str(celsius), totals, ours, f"{ph:.2f}", found.pressure(gas), pressure]


def _error_row(name: str, *errors: float) -> list[str]:
    return [name, *(f"{e:.3f}" for e in errors[:2]), *(f"{100 * e:.1f} %" for e in errors[2:])]
