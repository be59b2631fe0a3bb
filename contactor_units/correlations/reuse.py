"""Let a unit name the large parts that an equation uses more than once.

Pyomo's writers and checks walk a shared part once for each use, unless it is a named Expression.
Nested corners and blends would multiply that work.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from pyomo.core import Expression
from pyomo.core.expr import NumericExpression

_names: ContextVar[Expression | None] = ContextVar("names", default=None)


def reused(part: Any) -> Any:
    """Mark a part that is about to be used twice or more. Its value does not change."""
    names = _names.get()
    if names is None or not isinstance(part, NumericExpression):
        return part
    return names.add(len(names), part)


@contextmanager
def naming_in(names: Expression) -> Iterator[None]:
    """Meanwhile each `reused` part becomes a new entry of `names`."""
    token = _names.set(names)
    try:
        yield
    finally:
        _names.reset(token)
