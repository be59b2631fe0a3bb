"""Sparse linear algebra whose cost stays in proportion to the mesh.

A singular matrix raises RuntimeError, as in SciPy.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import qr
from scipy.sparse.linalg import SuperLU, splu

_UNBLOCKED = {"relax": 1, "panel_size": 1}  # the factors are too sparse to gain from blocks


class LinearSolver:
    """Factors square matrices. It finds the order of elimination once for each pattern."""

    def __init__(self) -> None:
        self._orders: dict[bytes, np.ndarray] = {}

    def factor(self, matrix: sparse.csc_matrix) -> Callable[[np.ndarray], np.ndarray]:
        """The function that solves for a right-hand side."""
        pattern = matrix.indptr.tobytes() + matrix.indices.tobytes()
        if (order := self._orders.get(pattern)) is None:
            factors = splu(matrix, **_UNBLOCKED)
            self._orders = dict([*self._orders.items()][-7:]) | {pattern: factors.perm_c.copy()}
            return factors.solve
        factors = splu(matrix[:, np.argsort(order)], "NATURAL", **_UNBLOCKED)
        return lambda right: factors.solve(right)[order]


def null_space_of(matrix: sparse.csc_matrix) -> np.ndarray:
    """An orthonormal basis of the directions that the rows leave free."""
    count, unknowns = matrix.shape
    if count == unknowns:
        return np.zeros((unknowns, 0))
    found = _squared(matrix).solve(np.eye(unknowns, unknowns - count, -count))
    return np.asarray(qr(found, mode="economic")[0])


def shortest_solutions(matrix: sparse.csc_matrix, right: np.ndarray) -> np.ndarray:
    """For each column of `right`. Rows that say the same share the miss between them."""
    count, unknowns = matrix.shape
    try:
        found = _squared(matrix).solve(np.pad(right, ((0, unknowns - count), (0, 0))))
    except RuntimeError:
        damping = -1e-14 * sparse.eye(count)
        damped = sparse.bmat([[sparse.eye(unknowns), matrix.T], [matrix, damping]], format="csc")
        return np.asarray(splu(damped).solve(np.pad(right, ((unknowns, 0), (0, 0))))[:unknowns])
    null_space = null_space_of(matrix)
    return np.asarray(found - null_space @ (null_space.T @ found))


def _squared(matrix: sparse.csc_matrix) -> SuperLU:
    """Fill up with random rows. They are tiny, so they are eliminated last and cause no fill."""
    count, unknowns = matrix.shape
    if count > unknowns:
        raise RuntimeError("There are more equations than unknowns.")
    border = 1e-10 * np.random.default_rng(0).standard_normal((unknowns - count, unknowns))
    return splu(sparse.vstack([matrix, sparse.csc_matrix(border)], format="csc"), **_UNBLOCKED)
