"""Where a design's models, warnings and assumptions come from."""

import re

from ..cases.case import Case
from ..correlations import flow_pattern, options, particles, tbc_bed, tbc_dust, transfer
from ..correlations.base import Correlation
from ..results.display import Display
from ..results.result import Result
from ..results.sections import Section
from .listings import SLOT_RESULTS, adjustment, published_error

_OURS = "contactor-units"
_OUTSIDE = re.compile(
    r"(?P<load>At the .+?: )?(?P<source>.+) is used outside [^:]+: (?P<ranges>.+)"
)
# As in "sphere_diameter = 38 mm (packing.size; fitted on ...".
_WITH_CASE_KEY = re.compile(r"(\w+)( = [^(;]+ \()[\w.]+; ")
_PASSED = re.compile(r", (above|below) the (limit|duty) ")


def models(result: Result) -> Section:
    """Each correlation in use with its source and error, and how the case has adjusted it."""
    rows = [
        (SLOT_RESULTS[slot][0], result.models[slot], model.source, published_error(model))
        for slot, model in result.correlations.items()
    ]
    notes = [adjustment(result, slot) for slot in result.correlations]
    if (factor := result.factors.get("transfer", 1.0)) != 1:
        notes.append(f"This case multiplies the transfer coefficients by {factor:.4g}.")
    header = ("Quantity", "Model", "Source", "Published error")
    return Section("Models", rows, "lllr", header, " ".join(filter(None, notes)))


def warnings(case: Case, result: Result, shown: Display) -> Section:
    """Each warning beside what raised it: a paper's correlation, the case, or this package."""
    sources = _sources(result) | dict.fromkeys([*case.notes, *passed_limits(result)], "The case")
    rows = []
    for text in result.warnings:
        if found := _OUTSIDE.fullmatch(text):
            ranges = shown.ranges(_WITH_CASE_KEY.sub(_in_words, found["ranges"]))
            rows.append((f"{found['load'] or ''}Outside its range: {ranges}", found["source"]))
        else:
            rows.append((shown.ranges(text.replace(". In SI:", ":")), sources.get(text, _OURS)))
    return Section("Warnings", rows, "ll", ("Warning", "Source"))


def assumptions(result: Result, shown: Display) -> Section:
    sources = _sources(result)
    texts = (text for text in result.assumptions if text not in result.warnings)
    rows = [(shown.sentence(text), sources.get(text, _OURS)) for text in texts]
    note = f"Where a paper is named, the assumption is one that {_OURS} makes to apply it."
    return Section("Assumptions", rows, "ll", ("Assumption", "Source"), note)


def passed_limits(result: Result) -> list[str]:
    """The warnings that a rated column passes a limit or misses its duty."""
    return [text for text in result.warnings if _PASSED.search(text)]


def _in_words(argument: re.Match[str]) -> str:
    return argument[1].replace("_", " ") + argument[2]


def _sources(result: Result) -> dict[str, str]:
    """The source of the correlation behind each sentence that one may add to a result."""
    shared = (
        value
        for module in (tbc_bed, tbc_dust, transfer, particles, flow_pattern)
        for value in vars(module).values()
        if isinstance(value, Correlation)
    )
    isotherms = options("adsorption", "isotherm").values()
    known = [*shared, *isotherms, *result.correlations.values()]
    given = result.conditions | {"slip_is_measured": False}
    sources: dict[str, str] = {}
    for model in known:
        for values in result.coefficients.values():
            if values.keys() == model.coefficients.keys():
                sources |= dict.fromkeys(model.assumptions_with(values), model.source)
                if caution := model.caution_with(given | values):
                    sources[caution] = model.source
    return sources
