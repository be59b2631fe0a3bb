"""A program written against release 0.1.0 keeps working."""

import json
from pathlib import Path

import pytest

from tests.released import interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))


def takes_every_call(new, old):
    """Whether a function with the parameters `new` takes each call that `old` took."""
    new_by_name, old_by_name = ({x.lstrip("*").split("=")[0]: x for x in y} for y in (new, old))
    new_order, old_order = ([x.split("=")[0] for x in y if x[0] != "*"] for y in (new, old))
    added = [x for name, x in new_by_name.items() if name not in old_by_name]
    return (
        old_by_name.keys() <= new_by_name.keys()
        and new_order[: len(old_order)] == old_order
        and all("=" in new_by_name[name] for name, x in old_by_name.items() if "=" in x)
        and all("=" in x or x.startswith("**") for x in added)
    )


def test_the_comparison_of_signatures():
    old = ["a", "b=1", "*c=2"]
    assert takes_every_call(["a", "b=1", "c=2", "*d=None"], old)
    for new in (["a", "*b=1", "*c=2"], ["b=1", "a", "*c=2"], ["a", "b", "*c=2"], [*old, "*d"]):
        assert not takes_every_call(new, old)


def test_names_and_signatures():
    found = interface.names()
    assert [name for name in RELEASED["names"] if name not in found] == []
    changed = {
        x: old for x, old in RELEASED["names"].items() if not takes_every_call(found[x], old)
    }
    assert changed == {}


def test_models_and_catalogue_entries():
    assert set(RELEASED["choices"]) - set(interface.choices()) == set()


def test_commands_and_flags():
    found = interface.commands()
    for name, spellings in RELEASED["commands"].items():
        assert set(spellings) - set(found[name]) == set(), name


@pytest.mark.parametrize("example", RELEASED["variables"])
def test_the_documented_variables_of_the_units(example):
    assert set(RELEASED["variables"][example]) - set(interface.variables(example)) == set()
