"""The height from grid to grid, and how much of it the expanded bed leaves free."""

from ..core import limits
from ..core.equations import NON_NEGATIVE, Equations, Point
from ..core.interface import Contactor
from ..core.time_points import runs_in_time
from ..core.window import add_guard
from ..correlations.maths import Value, exp, log, positive, smooth_max
from ..errors import FloodingError

HEADROOM = 0.2
CLEARANCE = 3.0  # spheres

_HEADROOM = limits.Limit("headroom", "headroom", "", -1, HEADROOM, (-1e-12, 1.0))
_OVERFILLED = (
    "The bed floods the next grid: {place} it expands to {expanded_bed_height:.3g} m, which is "
    "{value:.3g} times the stage height of {stage_height:.3g} m. Raise the length."
)


def add_stage_height(unit: Contactor, eq: Equations) -> None:
    """All stages are as high as the most expanded bed of any operating case needs.

    In a run through time the length is an input, and `headroom` is what is free at the start.
    """
    eq.parameter("headroom", HEADROOM, "", "Share of a stage's height above its bed", (None, 1.0))
    eq.parameter("clearance", CLEARANCE, "", "Spheres that fit above a shallow bed", NON_NEGATIVE)
    eq.running_maximum("expansion_so_far", lambda p: p.expansion, "")
    count, scalar, time = unit.config.stages, eq.over(), eq.sets[0]

    def highest_bed(times: list[float]) -> Value:
        tops = [eq.at(t, count).expansion_so_far for t in times]
        return greatest(tops, 1e-6) * scalar.at().static_bed_height

    def length(p: Point) -> Value:
        bed = highest_bed([time.first()] if runs_in_time(unit) else list(time))
        return count * (bed / positive(1 - p.headroom) + _shallow_bed_allowance(p, bed))

    def headroom_now(p: Point) -> Value:
        bed = highest_bed([p.index[0]])
        return 1 - bed / positive(p.stage_height - _shallow_bed_allowance(p, bed))

    scalar.define("length", length, "m", "Height of all stages")
    scalar.express("stage_height", lambda p: p.length / count, "m", "From grid to grid")
    fill = eq.define(
        "stage_fill",
        lambda p: count * p.expanded_bed_height / p.length,
        "",
        "Expanded bed height over stage height",
    )
    add_guard(eq, fill, 1 + 1e-9, 0.8, FloodingError, _OVERFILLED, follows_diameter=False)
    if runs_in_time(unit):
        unit.headroom.unfix()
        limits.add_limit(eq.over(time), _HEADROOM, headroom_now)
    else:
        limits.add_limit(scalar, _HEADROOM, lambda p: p.headroom)


def greatest(values: list[Value], width: float) -> Value:
    """A smooth maximum, taken by halves: a chain would double its expression with each value."""
    if len(values) == 1:
        return values[0]
    half = (len(values) + 1) // 2
    return smooth_max(greatest(values[:half], width), greatest(values[half:], width), width)


def _shallow_bed_allowance(p: Point, bed: Value) -> Value:
    """What the usual headroom lacks of `clearance` spheres, in m; nothing for a deep bed.

    It does not depend on `headroom`, so that a fixed length always determines that.
    """
    lacking = p.clearance - bed / p.packing_size * HEADROOM / (1 - HEADROOM)
    width = 0.01 * (p.clearance + 0.01)
    return p.packing_size * width * log(1 + exp(lacking / width))
