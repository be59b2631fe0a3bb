"""The public interface as plain data. Run as a script, it prints that as JSON."""

import importlib
import inspect
import json

import contactor_units
from contactor_units import correlations
from contactor_units.cases.runner import Runner
from contactor_units.cli import main

MODULES = ["", ".errors", ".reporting", ".properties", ".cases.case", ".cases.data"]
MODULES += [".correlations", ".correlations.maths"]
SLOTS = {
    "gfs": ("holdup", "loading", "flooding", "pressure_drop"),
    "tbc": ("gas_holdup", "liquid_holdup", "flooding"),
    "adsorption": ("isotherm",),
}
EXAMPLES = ("sand_cooler", "co2_adsorber", "so2_scrubber", "cooling_tower")


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("contactor_units")


def parameters(function):
    """Each as its name, with a leading * if it is given by keyword only, and its plain default."""
    found = []
    for parameter in inspect.signature(function).parameters.values():
        default = parameter.default
        is_plain = isinstance(default, str | int | float | None)
        ending = "" if default is parameter.empty else f"={default!r}" if is_plain else "=..."
        marks = {parameter.KEYWORD_ONLY: "*", parameter.VAR_KEYWORD: "**"}
        if not parameter.name.startswith("_") and parameter.kind is not parameter.VAR_POSITIONAL:
            found.append(marks.get(parameter.kind, "") + parameter.name + ending)
    return found


def members(name, thing):
    """The names in and under `thing`, each with its parameters if it is a function of ours."""
    if isinstance(thing, correlations.Correlation):
        yield name, parameters(thing.function)
    elif inspect.ismodule(thing):
        own = [
            x for x in vars(thing) if getattr(vars(thing)[x], "__module__", "") == thing.__name__
        ]
        own += [x for x, y in vars(thing).items() if isinstance(y, correlations.Correlation)]
        for part in getattr(thing, "__all__", [x for x in own if not x.startswith("_")]):
            yield from members(f"{name}.{part}", getattr(thing, part))
    elif inspect.isclass(thing):
        yield from class_members(name, getattr(thing, "_ComponentDataClass", thing))
    else:
        yield name, parameters(thing) if inspect.isfunction(thing) else []


def class_members(name, kind):
    is_built_by_us = is_ours(kind.__init__) and not hasattr(kind, "CONFIG")
    yield name, parameters(kind) if is_built_by_us else []
    for option in getattr(kind, "CONFIG", ()):
        yield f"{name}({option})", []
    for base in filter(is_ours, reversed(kind.__mro__)):
        if issubclass(base, Exception):
            yield f"{name} is a {base.__name__}", []
        for part in (x for x in [*inspect.get_annotations(base), *vars(base)] if x[0] != "_"):
            method = getattr(kind, part, None)
            yield f"{name}.{part}", parameters(method) if inspect.isroutine(method) else []


def names():
    found = {}
    for module in MODULES:
        found |= members(f"cu{module}", importlib.import_module(f"contactor_units{module}"))
    return found


def choices():
    found = [
        f"{unit}.{x}.{y}"
        for unit in SLOTS
        for x in SLOTS[unit]
        for y in correlations.options(unit, x)
    ]
    return [*found, *correlations.PACKINGS, *correlations.SOLIDS, *correlations.SPHERES]


def commands():
    return {
        name: [spelling for parameter in command.params for spelling in parameter.opts]
        for name, command in main.commands.items()
    }


def variables(example):
    """The components of the unit that an example builds."""
    runner = Runner()
    runner.size(contactor_units.load_example(example))
    return sorted(x.local_name for x in runner.model.fs.unit.component_objects(descend_into=False))


def documented(found, folder):
    """Those of `found` that a page in `folder` names. The others are internal."""
    text = "".join(page.read_text(encoding="utf-8") for page in folder.glob("*.md"))
    return [name for name in found if f"`{name}`" in text or f"`{name}[" in text]


if __name__ == "__main__":
    from pathlib import Path

    docs = Path(contactor_units.__file__).parent.parent / "docs"
    built = {example: documented(variables(example), docs) for example in EXAMPLES}
    interface = {"choices": choices(), "commands": commands(), "variables": built, "names": names()}
    print(json.dumps(interface, indent=1))
