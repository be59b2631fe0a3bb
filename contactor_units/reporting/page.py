"""The datasheet: one printable page of HTML that needs no other file and no network."""

import io
import os
from collections.abc import Callable
from importlib import metadata

from markupsafe import Markup
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..cases.case import Case
from ..errors import InputError
from ..files.output import atomic_write
from ..results import sections
from ..results.display import Display
from ..results.result import Result
from ..results.tables import templates
from . import plots, profiles, provenance
from .basis import design_basis
from .sketch import plot_column
from .style import GREY, INK
from .views import VIEWS

_STYLE = {
    "svg.fonttype": "none",  # text stays text, which is small and can be searched
    "svg.hashsalt": "contactor",  # the same design gives the same file
    "font.size": 8,
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "lines.linewidth": 1.5,
    "hatch.linewidth": 0.4,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), INK),
}
_TITLE_BLOCK = ("project", "tag", "revision", "date")


def datasheet(case: Case, result: Result, *, units: str = "si") -> str:
    """The process datasheet of a case and the result of rating or sizing it, as HTML.

    Args:
        units: "si" for metric units, or "us" for US customary ones.
    """
    if not (isinstance(case, Case) and isinstance(result, Result) and case.unit == result.unit):
        raise InputError("A datasheet takes a case, and then the result of rating or sizing it.")
    shown = Display(units)
    block = {key: getattr(case.datasheet, key) or "" for key in _TITLE_BLOCK}
    page = templates(__package__).get_template("datasheet.html.jinja")
    return page.render(
        name=case.name,
        block=block,
        footer=_css_text(" · ".join(filter(None, (block["tag"], case.name)))),
        view=VIEWS[result.unit],
        version=metadata.version("contactor-units"),
        headline=sections.headline(result),
        highlights=_highlights(result, shown),
        duty=sections.requirements(result, shown, is_duty=True),
        figures=sections.figures(result, shown),
        passed=[*map(shown.sentence, provenance.passed_limits(result))],
        total_loss=shown.text("pressure_drop", result.pressure_drop),
        loads=sections.loads(result, shown),
        limits=sections.requirements(result, shown, is_duty=False),
        limit_costs=sections.limit_costs(result, shown),
        uncertainties=sections.uncertainties(result, shown),
        streams=sections.streams(result, shown),
        basis=design_basis(case, shown, result.values.get("free")),
        models=provenance.models(result),
        warnings=provenance.warnings(case, result, shown),
        assumptions=provenance.assumptions(result, shown),
        plots=_plots(result, units),
    )


def write_datasheet(
    case: Case, result: Result, path: str | os.PathLike[str], *, units: str = "si"
) -> None:
    """Save the datasheet. A failure leaves an existing file as it was."""
    text = datasheet(case, result, units=units)
    with atomic_write(path) as file:
        file.write(text)


def _highlights(result: Result, shown: Display) -> list[tuple[str, str, str]]:
    """The four main figures, each at the load that makes it greatest."""
    loads = sections.load_cases(result).values()
    worst = ", worst load" * (len(loads) > 1)
    labels = {
        "diameter": "Diameter",
        "overall_height": "Overall height",
        "flood_fraction": f"Of flooding{worst}",
        "pressure_drop": f"Pressure drop{worst}",
    }
    return [(text, *shown.value(key, max(x[key] for x in loads))) for key, text in labels.items()]


def _plots(result: Result, units: str) -> dict[str, Markup | list[Markup]]:
    def drawn(plot: Callable[..., Axes], width: float, height: float, **options: str) -> Markup:
        """The user's own style has no say. The size is in inches."""
        with style.context(["default", _STYLE]):
            figure = Figure((width, height), layout="constrained")
            plot(result, ax=figure.add_subplot(), units=units, **options)
            return _svg(figure)

    rows = sum(len(rivals) + 1 for rivals in plots.spread(result).values())
    return {
        "column": drawn(plot_column, 3.5, 3.2),
        "map": drawn(plots.plot_operating_map, 3.55, 2.65),
        "pressure_drop": drawn(plots.plot_pressure_drop, 3.55, 2.65),
        "dust": drawn(plots.plot_grade_efficiency, 7.2, 2.2) if result.dust_grades else Markup(),
        "profiles": [
            drawn(profiles.plot_profile, 2.36, 2.1, quantity=quantity)
            for quantity in profiles.main_quantities(result)
        ],
        "spread": drawn(plots.plot_model_spread, 7.2, 0.5 + 0.13 * rows),
    }


def _svg(figure: Figure) -> Markup:
    """A figure as an element of the page."""
    file = io.StringIO()
    blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    figure.savefig(file, format="svg", metadata=blank, transparent=True)
    text = file.getvalue()
    return Markup(text[text.index("<svg") :])  # Matplotlib escapes the text in it


def _css_text(text: str) -> str:
    """`text` for a CSS string, with every character escaped."""
    return "".join(f"\\{ord(letter):06x}" for letter in text[:100])
