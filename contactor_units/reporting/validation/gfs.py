"""The GFS contactor's part of the validation page."""

from collections.abc import Sequence

import numpy as np

from ...correlations import compare, gfs_flooding, gfs_pressure_drop, packing, particles, solid
from ...correlations.base import call_by_name
from .common import AIR, figure, span, table, verdict

Point = dict[str, float]

ROES_FLUXES = (1.32, 3.59, 6.13)
_HOLDUPS = (
    "air_equivalent",
    "blended",
    "unified",
    "roes",
    "psi",
    "psi_hydraulic",
    "force_balance",
    "packing_cell",
)

# The Review's Table 1: author, packing, solids, lowest solids flux, highest gas velocity.
_RIGS: list[tuple[str, str | None, str, float, float]] = [
    ("Kaveckii", "raschig_rings_15mm", "silica_gel_366um", 0.14, 0.46),
    ("Claus", "cylindrical_screens_20mm", "sand_235um", 9.0, 1.7),
    ("Roes", "raschig_rings_10mm", "fcc_70um", 1.1, 0.19),
    ("Roes", "pall_rings_15mm", "fcc_70um", 1.3, 0.23),
    ("Roes", "cylindrical_screens_10mm", "fcc_70um", 1.3, 0.17),
    ("Large", "pall_rings_15mm_large", "sand_190um", 0.66, 1.72),
    ("Saatdjian", "pall_rings_15mm_saatdjian", "sand_205um", 0.0, 4.0),
    ("Verver", None, "fcc_70um", 0.03, 0.2),
    ("Verver", None, "sand_255um", 0.1, 0.9),
    ("Verver", None, "sand_425um", 0.2, 1.4),
    ("Verver", None, "steel_shot_310um", 0.3, 2.8),
    ("Verver", None, "steel_shot_880um", 0.3, 5.4),
    ("Westerterp", "raschig_rings_7mm", "fcc_80um", 0.5, 0.16),
    ("Westerterp", "kerapak", "fcc_80um", 0.5, 0.26),
    ("Kiel", "stacked_3mm", "glass_beads_490um", 0.1, 1.0),
    ("Kiel", "stacked_3mm", "glass_beads_740um", 0.43, 1.0),
    *(
        ("Predojević", bed, solids, flux, 0.46)
        for solids, flux in (("sand_253um", 0.16), ("proppant_642um", 0.14))
        for bed in (
            "raschig_rings_12mm",
            "raschig_rings_30mm",
            "ceramic_beads_19mm",
            "pall_rings_23mm",
        )
    ),
    *(
        ("Stanimirović", bed, solids, flux, 0.46)
        for solids, flux in (
            ("semolina_348um", 0.07),
            ("sand_253um", 0.18),
            ("corundum_331um", 0.23),
        )
        for bed in ("raschig_rings_12mm", "ceramic_beads_19mm")
    ),
    ("Pjanović", "glass_beads_5mm", "polyamide_105um", 0.12, 0.12),
    ("Pjanović", "glass_beads_6mm", "polyamide_105um", 0.12, 0.12),
    ("Pjanović", "raschig_rings_5mm", "polyamide_105um", 0.13, 0.12),
]
# The table gives Kerapak's voidage and nothing else. For Verver's bars it gives none, and 1 makes
# the predicted flooding velocity an upper bound.
_BARE_VOIDAGE = {"kerapak": 0.75, None: 1 - 1e-9}


def rig(bed: str, solids: str, diameter: float) -> Point:
    point = {**AIR, **packing(bed).values, **solid(solids).values, "column_diameter": diameter}
    point["packing_size"] = point.pop("size")
    del point["heat_capacity"]
    return point


ROES = rig("pall_rings_15mm", "fcc_70um", 0.0755) | {"slip_velocity": 0.31}


def evaluate(point: Point, **changes: float) -> dict[tuple[str, str], float]:
    """Every option's value at one point, by slot and name."""
    return compare("gfs", **(point | changes)).set_index(["slot", "name"])["value"].to_dict()


def flooding_by_rig() -> list[tuple[str, str, str, float, float]]:
    """Each rig's author, packing, solids, highest gas velocity and default flooding velocity."""
    rows = []
    for author, bed, solids, flux, fastest in _RIGS:
        point = {**AIR, **solid(solids).values, "solids_flux": max(flux, 1e-9)}
        if bed is None or bed in _BARE_VOIDAGE:
            point |= {"voidage": _BARE_VOIDAGE[bed], "static_holdup": 0.0}
        else:
            point |= packing(bed).values
        point["slip_velocity"] = call_by_name(particles.terminal_velocity, point)
        flooding = call_by_name(gfs_flooding.roes_flooding, point)
        rows.append((author, bed or "stacked, voidage unknown", solids, fastest, flooding))
    return rows


def _packing_gradient(velocity: float, voidage: float = 0.86) -> float:
    """Of Roes' Pall rings with no falling solids, in Pa/m."""
    size = gfs_flooding.equivalent_diameter(0.86, 310, 0.0755)
    return particles.ergun_gradient(velocity, **AIR, voidage=voidage, equivalent_diameter=size)


def _single_numbers() -> str:
    def row(quantity: str, paper: float, *ours: float, printed: str = "") -> tuple[str, ...]:
        agrees = all(abs(x / paper - 1) <= 0.2 for x in ours)
        return quantity, printed or f"{paper:g}", span(ours), verdict(agrees)

    def holdup(flux: float, velocity: float) -> float:
        return evaluate(ROES, solids_flux=flux, gas_velocity=velocity)["holdup", "air_equivalent"]

    least, middle, most = ROES_FLUXES
    fines = particles.terminal_velocity(70e-6, 813, **AIR)
    claus = particles.terminal_velocity(235e-6, 2600, **AIR)
    ends = [evaluate(ROES, solids_flux=flux, gas_velocity=0.05) for flux in ROES_FLUXES]
    roes, default = (
        [end["loading", name] / end["flooding", "roes"] for end in ends]
        for name in ("roes", "air_equivalent")
    )
    order = np.log(holdup(most, 0.05) / holdup(least, 0.05)) / np.log(most / least)
    gain = holdup(middle, 0.06) / holdup(middle, 0.02)
    carried = max(1 - gfs_pressure_drop.suspended_fraction(1, flux, 1) for flux in ROES_FLUXES)
    rise = 100 * (_packing_gradient(0.1, voidage=0.837) / _packing_gradient(0.1) - 1)
    largest = holdup(most, 0.99 * ends[-1]["flooding", "roes"])
    rows = [
        row("Terminal velocity of Roes' mean particle, m/s", 0.15, fines),
        row("Terminal velocity of Claus's sand (density estimated), m/s", 1.79, claus),
        row("Slip in the loading regime; default (terminal velocity), m/s", 0.31, fines),
        row("Loading over flooding velocity; loading `roes`", 0.55, *roes, printed="0.5–0.6"),
        row("The same; default", 0.55, *default, printed="0.5–0.6"),
        row("Power of the solids flux in the preloading holdup; default", 1, order),
        row("Preloading holdup at 0.06 over that at 0.02 m/s; default", 1, gain),
        row("Largest share of solids carried by the packing; eq. 2 at flooding", 0.5, carried),
        row("Rise in pressure drop from static holdup alone; `ergun_drag`, %", 1, rise),
        row("The same; default, which leaves it out, %", 1, 0.0),
        row("Largest dynamic holdup; default, at 99 % of flooding (assumed)", 0.075, largest),
    ]
    return table(("Quantity", "Paper", "Ours", "Within 20 %"), rows)


def _velocities() -> str:
    claus = rig("cylindrical_screens_20mm", "sand_235um", 0.092)
    preloaded = [evaluate(ROES, solids_flux=flux, gas_velocity=0.05) for flux in ROES_FLUXES]
    still = {flux: evaluate(claus, solids_flux=flux, gas_velocity=0.02) for flux in (9.0, 42.0)}
    loaded = evaluate(ROES, solids_flux=3.59, gas_velocity=0.15)
    rows = [("**Paper**", "**0.17**", "**0.31**", "**0.16**")]
    for name in _HOLDUPS:
        key = ("holdup", name)
        falling = [s / (813 * point[key]) for s, point in zip(ROES_FLUXES, preloaded, strict=True)]
        slip = 3.59 / (813 * loaded[key]) + 0.15 / (0.837 - loaded[key])
        sand = [flux / (2600 * point[key]) for flux, point in still.items()]
        rows.append((f"`{name}`", span(falling), figure(slip), span(sand)))
    header = (
        "Roes: particle velocity at 0.05 m/s",
        "Roes: slip at 0.15 m/s",
        "Claus: trickle velocity",
    )
    return table(("Holdup model", *header), rows)


def _trends() -> str:
    sand = rig("pall_rings_15mm", "sand_253um", 0.111) | {"solids_flux": 1.5, "gas_velocity": 0.05}
    coarse = rig("pall_rings_15mm", "sand_425um", 0.111) | {"solids_flux": 5.0}
    ambient = evaluate(sand)
    pairs = [
        (evaluate(sand, gas_density=1.2 * 50 / 1.013), ambient),
        (evaluate(sand, gas_density=0.404, gas_viscosity=3.9e-5), ambient),
        (evaluate(coarse, gas_velocity=0.19), evaluate(coarse, gas_velocity=0.14)),
    ]
    rows: list[Sequence[str | float]] = [
        (f"`{name}`", *(after["holdup", name] / before["holdup", name] for after, before in pairs))
        for name in ("air_equivalent", "blended", "unified", "psi", "force_balance")
    ]
    return table(("Holdup model", "At 50 bar", "At 600 °C", "Across the loading point"), rows)


def _pressure_drop() -> str:
    holdup, flux = 0.098 - 0.023, ROES_FLUXES[-1]
    velocity = (0.31 - flux / (813 * holdup)) * (0.86 - 0.098)
    empty = _packing_gradient(velocity)
    heavy = evaluate(ROES, solids_flux=flux, gas_velocity=velocity, holdup=holdup)
    light = evaluate(ROES, solids_flux=3.59, gas_velocity=0.05)
    rows = [
        (f"`{name}`", "25", heavy["pressure_drop", name] / empty, light["pressure_drop", name])
        for name in ("suspended", "ergun_drag", "roes", "empirical", "trickle")
    ]
    excess = light["pressure_drop", "ergun_drag"] / light["pressure_drop", "roes"]
    header = ("Model", "Paper's ratio", "Our ratio", "Pa/m at 3.59 kg/(m² s) and 0.05 m/s")
    return f"""\
At their largest total holdup, 0.098, Roes and van Swaaij measured 25 times the empty packing's
pressure drop. They do not give the flows. We assume their highest solids flux, for which their
eq. 4 gives a gas velocity of {figure(velocity)} m/s. Ergun's standard constants then give
{figure(empty)} Pa/m for the empty packing; the measured value is only in a figure.

{table(header, rows)}

No model reproduces the ratio. `roes` was fitted to these very data, so the empty packing probably
had more resistance than the standard constants give. The default, `suspended`, uses Roes' own
suspended share for this powder, so its agreement with `roes` is no independent test. `ergun_drag`
is {excess:.1f} times too high at the low gas rate: it lets the gas carry the whole weight of a fine
powder, much of which slides on the packing. `trickle` is a preloading model and has no room for
gas at the high holdup. No pressure drop of coarse particles is printed in the papers."""


def _flooding() -> str:
    rigs = flooding_by_rig()
    rows: list[Sequence[str | float]] = []
    for *names, fastest, flooding in rigs:
        ratio = f"{fastest / flooding:.2f}" + " **above**" * (fastest > flooding)
        rows.append((*names, f"{fastest:g}", flooding, ratio))
    above = sum(fastest > flooding for *_, fastest, flooding in rigs)
    header = ("Rig", "Packing", "Solids", "Highest gas velocity, m/s", "Our flooding, m/s", "Ratio")
    measured = evaluate(ROES, solids_flux=1.3, gas_velocity=0.05)["flooding", "roes"]
    return f"""\
The Review's Table 1 gives the highest gas velocity of each rig, not its flooding point. We evaluate
the default (Roes' equation with the terminal velocity) at each rig's lowest solids flux. A ratio
above 1 means that the rig ran where we predict flooding, so the default is on the safe side. A
ratio below 1 proves nothing: **these data cannot show that the default is safe for coarse
particles.** {above} of the {len(rigs)} rows are above 1. Densities other than Roes' are the
catalogue's estimates; for Verver's packing we take a voidage of 1, which gives an upper bound.

{table(header, rows)}

With Roes' measured slip of 0.31 m/s, the Pall rings flood at {figure(measured)} m/s, beside
the 0.23 m/s in the table. Verver's four coarse materials all stop near half of that upper bound.
If flooding is what stopped them, the default is too high for any stacked packing more open than
about 0.5; the table does not say."""


def section() -> str:
    return f"""\
## Gas – flowing solids – fixed bed

### Numbers in Roes and van Swaaij (1979)

{_single_numbers()}

### Solids velocities

In m/s, from each model's holdup and the particle density. Ranges cover each rig's solids fluxes
(1.32–6.13 and 9–42 kg/(m² s)); the slip is at 3.59. Claus's figure is second-hand, from Roes and
van Swaaij; we evaluate it at that rig's lowest gas velocity. A dash means that the model floods.

{_velocities()}

None of the matches on Roes' rig is an independent test. `roes` takes these velocities as input,
the equations of `air_equivalent`, `blended` and `unified` were fitted on data that include this
rig, and `force_balance` matches only with the skeletal density in its equation of motion.

In the plot `blended` would lie on `air_equivalent`, as the gas is ambient air.

![Holdup models on Roes' rig](images/validation_gfs_holdup.png)

### Trends of the holdup

The papers have no holdup in any gas but ambient air, so this table compares models and holds no
measurement. Each number is the factor by which the holdup changes, on 15 mm Pall rings. The first
two are for 253 µm sand at 1.5 kg/(m² s) and 0.05 m/s. The last is for 425 µm sand at 5 kg/(m² s),
as the gas goes from 0.14 to 0.19 m/s.

{_trends()}

A denser or more viscous gas can only slow the particles, and the Review reports a rise above the
loading point. The default follows the force balance in both. It keeps one artefact of the published
equations: where eq. 8 lies above eq. 7 at the loading point, the holdup climbs a step there, up to
fivefold in the catalogue at 0.3 kg/(m² s). A result close to such a step has a warning.

### Pressure drop

{_pressure_drop()}

![Pressure gradient against column diameter](images/validation_gfs_scale_up.png)

### Flooding

{_flooding()}

![Predicted flooding and each rig's highest gas velocity](images/validation_gfs_flooding.png)

### Not checked

The Review's mixing figures (2–5 packing layers per mixing unit for the gas, 5–15 for the solids),
its dead zone (about 20 % of the static holdup) and its exchange rate (0.274·10⁻³ /s) are inputs to
our models, not predictions. The papers have no heat or mass transfer coefficients.
"""
