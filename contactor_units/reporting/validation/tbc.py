"""The turbulent bed's part of the validation page."""

import itertools

import numpy as np

from ...correlations import fit_statistics, options, tbc_annular, tbc_bed, tbc_holdup, transfer
from ...correlations.base import call_by_name
from ...correlations.maths import Value, find_root
from ...correlations.particles import terminal_velocity
from ...correlations.tbc_measurements import grid_pressure_drop
from .common import AIR, WATER, span, table, verdict

Point = dict[str, Value]

# Neither paper gives the static voidage or the size of the grid's openings.
_ASSUMED = {**AIR, **WATER, "voidage": 0.4, "opening": 0.005}
BENSEBIA: Point = _ASSUMED | {
    "gas_velocity": 3.0,
    "liquid_flux": 15.84,
    "sphere_diameter": 0.01,
    "sphere_density": 868.0,
    "open_fraction": 0.56,
    "column_diameter": 0.12,
    "static_bed_height": 0.09,
}
_SPRAYS = [spray * 998 / 3600 for spray in (6.49, 9.74, 13.0, 16.24)]
DRAGAN: Point = _ASSUMED | {
    "gas_velocity": 2.0,
    "liquid_flux": _SPRAYS[2],
    "sphere_diameter": 0.01,
    "sphere_density": 210.0,
    "open_fraction": 0.78,
    "column_diameter": 0.14,
    "static_bed_height": 0.12,
}

# The published ones, without a measured value or a model that a user has registered.
GAS_HOLDUPS = {n: m for n, m in options("tbc", "gas_holdup").items() if n in tbc_holdup.__all__}
_DEFAULTS = {
    "min_fluidization_velocity": tbc_bed.min_fluidization_velocity,
    "liquid_holdup": tbc_holdup.vunjak_novakovic,
    "gas_holdup": tbc_holdup.bensebia,
    "onset": tbc_bed.wet_min_fluidization_velocity,
    "expansion": tbc_bed.bed_expansion,
    "bed": tbc_bed.pressure_drop_curve,
    "grid": grid_pressure_drop,
}


def stage(rig: Point, **changes: Value) -> Point:
    """One stage by the default models, unchecked, so that it can be taken past their limits."""
    point = rig | changes
    sphere = (point["sphere_diameter"], point["sphere_density"])
    backing_up = call_by_name(tbc_bed.grid_flooding, point)
    point["flooding_velocity"] = np.minimum(backing_up, terminal_velocity(*sphere, **AIR))
    for name, model in _DEFAULTS.items():
        point[name] = call_by_name(model.function, point)
    return point | {"total": point["bed"] + point["grid"]}


def _bensebia_grid() -> Point:
    """Every bed, grid and liquid flux of Table 1, at gas velocities from 2 to 6 m/s."""
    beds = [(0.010, 868, height) for height in (0.06, 0.09)]
    beds += [(0.015, 736, height) for height in (0.06, 0.12)]
    flows = (0.32, 0.56, 0.82), (4.57, 10.23, 15.84, 20.94, 27.9), (2, 3, 4, 5, 6)
    columns = np.array([(*bed, *rest) for bed, *rest in itertools.product(beds, *flows)]).T
    names = (
        "sphere_diameter sphere_density static_bed_height open_fraction liquid_flux gas_velocity"
    )
    return stage(BENSEBIA, **dict(zip(names.split(), columns, strict=True)))


def _change(rig: Point, result: str, condition: str, low: float, high: float) -> float:
    """The per cent change in a result as a condition goes from `low` to `high`."""
    before, after = (stage(rig, **{condition: value})[result] for value in (low, high))
    return 100 * (after / before - 1)


def _grid_gain(**changes: float) -> float:
    tight, open_ = stage(BENSEBIA, open_fraction=np.r_[0.32, 0.82], **changes)["gas_holdup"]
    return tight - open_


def _bensebia_numbers() -> str:
    rows = []

    def add(quantity: str, paper: str, ours: str, agrees: bool) -> None:
        rows.append((quantity, paper, ours, verdict(agrees)))

    for name in ("bensebia", "bensebia_flux_ratio", "soundarajan"):
        model = GAS_HOLDUPS[name]
        tight, open_ = (call_by_name(model, BENSEBIA | {"open_fraction": f}) for f in (0.32, 0.82))
        gain = 100 * (tight / open_ - 1)
        quantity = f"Gain in gas holdup, grid 82 % to 32 % open; `{name}`"
        add(quantity, "22.92 %", f"{gain:.1f} %", abs(gain / 22.92 - 1) <= 0.2)
    slow, fast = _grid_gain(gas_velocity=2.0), _grid_gain(gas_velocity=6.0)
    quantity = "That gain in absolute terms, 2 to 6 m/s"
    add(quantity, "grows", f"{slow:.3f} to {fast:.3f}", fast > slow)

    middle, everywhere = stage(BENSEBIA), _bensebia_grid()
    share = 100 * middle["grid"] / middle["total"]
    quantity = "Grid's share of the pressure drop, system II at 3 m/s"
    add(quantity, "up to 30 %", f"{share:.0f} %", share <= 30)
    shares = 100 * everywhere["grid"] / everywhere["total"]
    quantity = "The same over all of Table 1, 2–6 m/s"
    add(quantity, "up to 30 %", f"{span(shares, 2)} %", shares.max() <= 36)

    gas = _change(BENSEBIA, "gas_holdup", "gas_velocity", 2, 6)
    add("Gas holdup, gas velocity 2 to 6 m/s", "rises strongly", f"{gas:+.0f} %", gas > 20)
    liquid = _change(BENSEBIA, "gas_holdup", "liquid_flux", 4.57, 27.9)
    add("Gas holdup, sixfold liquid flux", "rises slightly", f"{liquid:+.0f} %", 0 < liquid < 20)
    height = _change(BENSEBIA, "gas_holdup", "static_bed_height", 0.06, 0.12)
    add("Gas holdup, twice the static height", "no effect", f"{height:+.0f} %", abs(height) < 1)
    dry, wet = _grid_gain(liquid_flux=4.57), _grid_gain(liquid_flux=27.9)
    quantity = "The grid's effect, lowest to highest liquid flux"
    add(quantity, "shrinks", f"{dry:.3f} to {wet:.3f}", wet < dry)

    for grid in (0.32, 0.56, 0.82):
        flooding = everywhere["flooding_velocity"][everywhere["open_fraction"] == grid]
        quantity = f"Highest gas velocity run, beside our flooding; grid {100 * grid:.0f} % open"
        found = "ours is lower" if flooding.max() < 8.3 else "ours straddles it"
        rows.append((quantity, "8.3 m/s", f"{span(flooding, 2)} m/s", found))
    return table(("Quantity", "Paper", "Ours", "Verdict"), rows)


def _ranking() -> str:
    points = _bensebia_grid()
    values = {name: call_by_name(model.function, points) for name, model in GAS_HOLDUPS.items()}
    errors = {name: 100 * (model.error or 0) for name, model in GAS_HOLDUPS.items()}
    # Leaving g out of the Archimedes number raises the factor by g^0.2.
    printed = "gelperin, without g as printed"
    values[printed] = call_by_name(
        tbc_holdup.gelperin.function, points | {"factor": 0.93 * 9.81**0.2}
    )
    errors[printed] = errors["gelperin"]
    rows = []
    for name in sorted(values, key=errors.__getitem__):
        distance = fit_statistics(points["gas_holdup"], values[name])["mape"]
        bias = 100 * np.mean(values[name] / points["gas_holdup"] - 1)
        impossible = 100 * np.mean((values[name] <= 0) | (values[name] >= 1))
        rows.append(
            (name, f"{errors[name]:.4g}", f"{distance:.1f}", f"{bias:+.1f}", f"{impossible:.0f}")
        )
    header = ("Paper's error, %", "Distance from eq. 21, %", "Bias, %", "Points outside 0–1, %")
    return table(("Model", *header), rows)


def _dragan_trends() -> str:
    ends = {
        "gas velocity, 1.5 to 2.2 m/s": ("gas_velocity", 1.5, 2.2),
        "liquid spray, 6.49 to 16.24 m³/(m² h)": ("liquid_flux", _SPRAYS[0], _SPRAYS[-1]),
        "sphere density, 170 to 337 kg/m³": ("sphere_density", 170, 337),
    }
    gas, liquid, density = ends
    claims = [
        ("Pressure drop, with grid", "total", {gas: 1, liquid: 1, density: 1}),
        ("Expanded height", "expansion", {gas: 1, density: -1}),
        ("Liquid holdup", "liquid_holdup", {gas: 1, liquid: 1, density: 1}),
        ("Onset of fluidization", "onset", {liquid: -1, density: 1}),
    ]
    rows = []
    for label, result, signs in claims:
        for cause, sign in signs.items():
            change = _change(DRAGAN, result, *ends[cause])
            paper = "rises" if sign > 0 else "falls"
            rows.append((label, cause, paper, f"{change:+.1f} %", verdict(change * sign > 0.05)))
    return table(("Result", "With", "Paper", "Ours", "Verdict"), rows)


def _annular_row(label: str, density: float, **friction: float) -> list[str | float]:
    def state(expansion: float) -> tuple[float, float]:
        """The annular model's liquid holdup and gas velocity."""
        point = DRAGAN | friction | {"sphere_density": density, "expansion": expansion}
        point["liquid_holdup"] = call_by_name(tbc_annular.liquid_holdup, point)
        return point["liquid_holdup"], call_by_name(tbc_annular.gas_velocity, point)

    top = find_root(lambda expansion: state(expansion)[1] - 2.2, 1.0, 10.0)
    (first, onset), last = state(1.0), state(top)[0]
    default = stage(DRAGAN, sphere_density=density)
    dry, fitted = default["min_fluidization_velocity"], default["liquid_holdup"]
    return [label, f"{density:g}", onset, dry, first, last, fitted]


def _annular_numbers() -> str:
    readings = {"film, δ/D₁": {}, "as printed, D₂/D₁": {"film_friction": 0.0, "core_friction": 1.5}}
    rows = [
        _annular_row(label, rho, **f) for label, f in readings.items() for rho in (170, 210, 337)
    ]
    header = ("Onset, m/s", "Dry onset, m/s", "h at onset", "h at 2.2 m/s", "h by default")
    return table(("Friction factor", "Spheres, kg/m³", *header), rows)


def _transfer_units() -> str:
    """Of the gas film alone, for a solute that diffuses at 1.3·10⁻⁵ m²/s."""
    plant = BENSEBIA | {"sphere_diameter": 0.038, "sphere_density": 170.0, "open_fraction": 0.7}
    plant |= {"column_diameter": 4.0, "static_bed_height": 0.25, "liquid_flux": 30.0}
    rows = []
    for label, bed in (
        ("Bensebia's system II, at 3 m/s", BENSEBIA),
        ("Drăgan's rig, at 2 m/s", DRAGAN),
        ("0.25 m of 38 mm spheres, at 3 m/s and 30 kg/(m² s)", plant),
    ):
        point = stage(bed, gas_diffusivity=1.3e-5)
        point["gas_flux"] = point["gas_density"] * point["gas_velocity"]
        point["specific_area"] = 6 * (1 - point["voidage"]) / point["sphere_diameter"]
        wetted = call_by_name(transfer.onda_wetted_fraction, point) * point["specific_area"]
        fixed = wetted * call_by_name(transfer.onda_gas_coefficient, point)
        froth = call_by_name(transfer.chan_fair_gas_coefficient, point)
        time = point["static_bed_height"] / point["gas_velocity"]
        rows.append((label, fixed * time, froth * time, froth / fixed))
    return table(("One stage", "`onda`", "`chan_fair`", "Ratio"), rows)


def section() -> str:
    flooding = stage(DRAGAN, sphere_density=170)["flooding_velocity"]
    return f"""\
## Turbulent bed

Neither paper gives the static voidage or the size of the grid's openings. We assume 0.4 and 5 mm.

### Numbers and trends in Bensebia et al. (2022)

{_bensebia_numbers()}

The paper does not say which gas velocity each bed reached, so the last rows suggest, and do not
prove, that our flooding limit is on the safe side for tight grids. That limit is our assumption.

### Ranking of the gas holdups

The 1,746 measurements are not printed. Eq. 21 fits them within 6 %, so we use it as their stand-in,
over the beds, grids and liquid fluxes of Table 1 and at 2–6 m/s. Its own distance is zero by
construction. The paper gives one error for both parts of eq. 17.

{_ranking()}

The paper's three best are our three closest. It says that eqs. 16 and 17 overestimate: eq. 16 does
so only with the column diameter (`kito_weber_column`), and neither reading is as far off as the
paper found. The paper's error for eq. 14 is near what we get without g, so it probably evaluated
the equation as printed.

![Gas holdup models on Bensebia's system II](images/validation_tbc_gas_holdup.png)

### Trends in Drăgan and Ghirişan (2015)

Default models, about 2 m/s, 13 m³/(m² h) and spheres of 210 kg/m³.

{_dragan_trends()}

The default gas holdup was fitted on heavy spheres and does not depend on their density, so **the
expansion of light spheres is unconfirmed**; leave headroom. The default liquid holdup does not
depend on the gas velocity; the paper finds a rise, but a very small one once the bed is fluidized.
The bed's own pressure drop is flat once it is fluidized. The grid's liquid term, as printed, falls
as the gas rate rises and grows without bound towards zero, so distrust it below about 1 m/s. The
rig ran to 2.2 m/s, and we predict that its lightest spheres leave at {flooding:.1f} m/s.

![Pressure drop from fixed bed to flooding](images/validation_tbc_pressure_drop.png)

### Transfer

Neither paper measures transfer, and **neither of our models has been compared with a measurement
on a turbulent bed**. Onda's is for a fixed bed, and both papers say that a moving bed transfers
more. Chan and Fair's is for the froth on a tray. These are the transfer units of the gas film, for
a solute that diffuses at 1.3·10⁻⁵ m²/s.

{_transfer_units()}

The bed height is as uncertain as that ratio until you give a measured coefficient. For hot,
steam-laden and concentrated gas, `tests/tbc/test_film_theory.py` compares a stage with a separate
integration of Colburn and Hougen's equations. That checks the numerics, and not the theory.

### The annular model

[Misprints](misprints.md#the-annular-model) has the derivation. These are its results on the
paper's own rig at 13 m³/(m² h); h is the liquid holdup per static bed volume.

{_annular_numbers()}

With the film reading, the wet bed fluidizes later than the dry one, and heavy spheres before light
ones; the paper observed the opposite of both. As printed, h grows about fourfold across the
fluidized range, where the paper reports very small changes. On either reading the liquid must fill
more than ρ_s/ρ_l of the voids, which leaves Bensebia's heavy spheres almost no way for the gas.
So a unit cannot select this model.
"""
