"""The case files and the sample data that come with the package."""

from importlib import resources

from ..errors import InputError, suggest
from ..files.text import fold


def texts(suffix: str) -> dict[str, str]:
    """The text of each ".toml" or ".csv" file, by its name without that suffix."""
    files = (resources.files(__package__) / "examples").iterdir()
    return {
        file.name.removesuffix(suffix): file.read_text(encoding="utf-8")
        for file in sorted(files, key=lambda file: file.name)
        if file.name.endswith(suffix)
    }


def find(name: str, *suffixes: str) -> tuple[str, str]:
    """The usual name and the text of an example, which may be typed with its suffix."""
    stem = fold(name)
    known: dict[str, str] = {}
    for suffix in suffixes:
        stem = stem.removesuffix(suffix)
        known |= texts(suffix)
    if stem not in known:
        raise InputError(f"There is no example {name!r}. {suggest(stem, known)}")
    return stem, known[stem]
