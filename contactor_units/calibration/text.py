"""The mapping of a fit as tables, in plain text and in HTML."""

import textwrap
from collections.abc import Mapping
from html import escape
from typing import Any

from ..cases.data import KEYS
from ..results.display import Display, Numbers
from ..results.keys import is_result_key

Rows = list[list[str]]

_STATISTICS = {
    "mape": "MAPE [%]",
    "rmse": "RMSE",
    "correlation": "correlation",
    "explained_variance": "explained variance [%]",
}


def as_text(title: str, fit: Mapping[str, Any], shown: Display) -> str:
    remarks = [textwrap.fill(text, 100, subsequent_indent="  ") for text in _remarks(fit, shown)]
    parts = [title, *map(_aligned, _tables(fit, shown)), "\n".join(remarks)]
    return "\n\n".join(filter(None, parts))


def as_html(title: str, fit: Mapping[str, Any], shown: Display) -> str:
    parts = [f"<h4>{escape(title)}</h4>"]
    for head, *body in _tables(fit, shown):
        rows = [_html_row(head, "th"), *(_html_row(row, "td") for row in body)]
        parts.append(f"<table>{''.join(rows)}</table>")
    return "\n".join([*parts, *(f"<p>{escape(text)}</p>" for text in _remarks(fit, shown))])


def converted(value: Numbers, key: str, unit: str, shown: Display) -> tuple[Numbers, str]:
    """A key's SI value and unit for display. Metric tables stay in SI, as a calibrated case is."""
    if shown.system == "si":
        return value, unit
    if unit and is_result_key(key):
        return shown.convert(key, value), shown.unit(key)
    return shown.measure(value, unit, KEYS.is_difference(key))


def _tables(fit: Mapping[str, Any], shown: Display) -> list[Rows]:
    parameters = [["parameter", "start", "fitted", f"{fit['confidence']:.0%} interval"]]
    for name, found in fit["parameters"].items():
        about = found["key"], found["unit"], shown
        start, value, low, high = (
            _number(found[x], *about) for x in ("start", "value", "low", "high")
        )
        interval = "not determined" if found["low"] is None else f"{low} to {high}"
        parameters.append([_labelled(name, *about), start, value, interval])
    statistics = [["measurement", "points", "", *_STATISTICS.values()]]
    for key, stages in fit["statistics"].items():
        unit, rows = fit["points"][key]["unit"], fit["points"][key]["rows"]
        label = [_labelled(key, key, unit, shown), str(len(rows))]
        for stage, found in stages.items():
            cells = (
                _number(found[name], key, unit if name == "rmse" else "", shown, is_error=True)
                for name in _STATISTICS
            )
            statistics.append([*label, stage, *cells])
            label = ["", ""]
    return [parameters, statistics]


def _remarks(fit: Mapping[str, Any], shown: Display) -> list[str]:
    remarks = [*(f"Warning: {x}" for x in fit["warnings"]), *(f"Note: {x}" for x in fit["notes"])]
    return [shown.sentence(text) for text in remarks]


def _labelled(name: str, key: str, unit: str, shown: Display) -> str:
    return f"{name} [{converted(0.0, key, unit, shown)[1]}]" if unit else name


def _number(
    value: float | None, key: str, unit: str, shown: Display, is_error: bool = False
) -> str:
    if value is None:
        return "-"
    zero = converted(0.0, key, unit, shown)[0] if is_error else 0.0  # an error of 0 K is 0 °F
    value = converted(value, key, unit, shown)[0] - zero
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"


def _aligned(rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _html_row(cells: list[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
