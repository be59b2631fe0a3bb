"""The validation page's plots. Lines are models; only the rigs' gas velocities are data."""

from collections.abc import Callable
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...correlations.base import call_by_name
from .gfs import ROES, evaluate, flooding_by_rig, rig
from .tbc import BENSEBIA, DRAGAN, GAS_HOLDUPS, stage


def _gfs_holdup(axes: Axes) -> None:
    velocities = np.linspace(0.02, 0.195, 50)
    points = [evaluate(ROES, solids_flux=3.59, gas_velocity=u) for u in velocities]
    for name in ("air_equivalent", "unified", "psi", "force_balance", "packing_cell"):
        axes.plot(velocities, [point["holdup", name] for point in points], label=name)
    fitted = [point["holdup", "roes"] for point in points]
    axes.plot(velocities, fitted, "k--", label="roes (fitted to this rig)")
    axes.set(xlabel="Gas velocity, m/s", ylabel="Dynamic holdup", ylim=(0, 0.15))
    axes.set_title("Roes' rig at 3.59 kg/(m² s); a line ends where its model floods")


def _gfs_scale_up(axes: Axes) -> None:
    diameters = np.geomspace(0.05, 5, 25)
    sand = rig("raschig_rings_12mm", "sand_253um", 0.111) | {"solids_flux": 1, "gas_velocity": 0.4}
    points = [evaluate(sand, column_diameter=diameter) for diameter in diameters]
    for name in ("suspended", "ergun_drag", "empirical_preloading", "empirical_loading"):
        axes.loglog(diameters, [point["pressure_drop", name] for point in points], label=name)
    axes.axvspan(0.05, 0.32, color="0.92", label="published rigs")
    axes.set(xlabel="Column diameter, m", ylabel="Pressure gradient, Pa/m")
    axes.set_title("253 µm sand on 12 mm rings, 1 kg/(m² s), 0.4 m/s")


def _gfs_flooding(axes: Axes) -> None:
    rigs = flooding_by_rig()
    authors = dict.fromkeys(row[0] for row in rigs)
    for author, marker in zip(authors, cycle("os^")):
        fastest, flooding = np.transpose([row[3:] for row in rigs if row[0] == author])
        axes.loglog(flooding, fastest, marker, label=author)
    axes.axline((1, 1), (2, 2), color="k", linewidth=0.8)
    axes.set(xlabel="Our flooding velocity, m/s", ylabel="Highest gas velocity run, m/s")
    axes.set_title("Rigs above the line ran where the default predicts flooding")


def _tbc_gas_holdup(axes: Axes) -> None:
    velocities = np.linspace(1, 8.3, 50)
    points = stage(BENSEBIA, gas_velocity=velocities)
    for name, model in GAS_HOLDUPS.items():
        width = 3 if name == "bensebia" else 1.2
        axes.plot(velocities, call_by_name(model.function, points), label=name, linewidth=width)
    axes.set(xlabel="Gas velocity, m/s", ylabel="Gas holdup", ylim=(0, 1))
    axes.set_title("Bensebia's system II at 15.84 kg/(m² s)")


def _tbc_pressure_drop(axes: Axes) -> None:
    for density in (170, 210, 337):
        flooding = stage(DRAGAN, sphere_density=density)["flooding_velocity"]
        velocities = np.linspace(0.02, flooding, 400)
        points = stage(DRAGAN, gas_velocity=velocities, sphere_density=density)
        (line,) = axes.plot(velocities, points["bed"], label=f"{density} kg/m³, bed")
        axes.plot(velocities, points["total"], ":", color=line.get_color(), label="with grid")
    axes.axvspan(0, 2.2, color="0.92", label="range of the rig")
    axes.set(xlabel="Gas velocity, m/s", ylabel="Pressure drop, Pa", xlim=(0, None))
    axes.set_title("Drăgan's rig at 13 m³/(m² h), up to our flooding limit")


PLOTS: dict[str, Callable[[Axes], None]] = {
    "validation_gfs_holdup.png": _gfs_holdup,
    "validation_gfs_scale_up.png": _gfs_scale_up,
    "validation_gfs_flooding.png": _gfs_flooding,
    "validation_tbc_gas_holdup.png": _tbc_gas_holdup,
    "validation_tbc_pressure_drop.png": _tbc_pressure_drop,
}


def draw_all(folder: Path) -> None:
    for name, draw in PLOTS.items():
        figure = Figure(figsize=(8, 4), layout="constrained")
        draw(figure.add_subplot())
        figure.legend(loc="outside right center", frameon=False, fontsize="small")
        figure.savefig(folder / name, dpi=90, metadata={"Software": None})
