"""Independent solutions for the GFS contactor. Nothing here imports the product."""

import numpy as np
from scipy.integrate import solve_bvp

GRAVITY = 9.80665


def countercurrent_units(effectiveness, ratio):
    """The transfer units of the smaller stream; `ratio` is its capacity over the larger one's."""
    if abs(ratio - 1) < 1e-9:
        return effectiveness / (1 - effectiveness)
    return np.log((1 - ratio * effectiveness) / (1 - effectiveness)) / (1 - ratio)


def dispersed(gains, feeds, reaches, length, solids_outlet=None):
    """Two countercurrent, axially dispersed streams with Danckwerts' boundary conditions.

    `gains(gas, solids)` is what each gains per metre of its own path, and `reaches` are their
    dispersion lengths D/u. With `solids_outlet`, `length` is only a guess.
    Returns the gas outlet, the solids outlet and the length.
    """

    def slopes(_, state, found=(length,)):
        gas, gas_carried, solids, solids_carried = state
        to_gas, to_solids = gains(gas, solids)
        rising = (gas - gas_carried) / reaches[0]
        falling = (solids_carried - solids) / reaches[1]
        return found[0] * np.array([rising, to_gas, falling, -to_solids])

    def ends(bottom, top, found=None):
        closed = [bottom[1] - feeds[0], top[0] - top[1], top[3] - feeds[1], bottom[2] - bottom[3]]
        return np.array(closed + ([] if found is None else [bottom[2] - solids_outlet]))

    x = np.linspace(0, 1, 101)
    solids = np.full_like(x, feeds[1])
    if solids_outlet is not None:
        solids = solids_outlet + x * (feeds[1] - solids_outlet)
    guess = np.array([np.full_like(x, feeds[0])] * 2 + [solids] * 2)
    unknown = None if solids_outlet is None else [length]
    solution = solve_bvp(slopes, ends, x, guess, unknown, tol=1e-5, max_nodes=50_000)
    assert solution.success, solution.message
    return solution.y[0, -1], solution.y[2, 0], length if unknown is None else solution.p[0]


def unconverted(damkoehler, peclet):
    """A first-order reaction in a closed vessel with dispersion (Wehner and Wilhelm's form)."""
    a = np.sqrt(1 + 4 * damkoehler / peclet)
    return (
        4 * a * np.exp(peclet * (1 - a) / 2) / ((1 + a) ** 2 - (1 - a) ** 2 * np.exp(-a * peclet))
    )


def settling(density, viscosity, size, solid_density):
    """Haider and Levenspiel's terminal velocity of a sphere."""
    weight = GRAVITY * (solid_density - density)
    reduced_size = size * (weight * density / viscosity**2) ** (1 / 3)
    reduced = 1 / (18 / reduced_size**2 + 0.591 / reduced_size**0.5)
    return reduced * (weight * viscosity / density**2) ** (1 / 3)


def holdup(u, density, viscosity, flux, size, solid_density, voidage, equivalent):
    """Nikačević, Duduković and Predojević (2004) eqs. 6 to 8, with a sharp loading point.

    They are taken in ambient air at the same share of the terminal velocity, and never below eq. 7.
    """
    u = u * settling(1.2, 1.81e-5, size, solid_density)
    u = u / settling(density, viscosity, size, solid_density)
    density, viscosity = 1.2, 1.81e-5
    reynolds = density * u * equivalent / viscosity
    archimedes = GRAVITY * size**3 * (solid_density - density) * density / viscosity**2
    energy, ratio = flux**2 / (solid_density * density * u**2), size / equivalent
    loading = (
        0.1289 * archimedes**0.48 * ratio**-1.11 * (density * u / flux) ** 0.23 * voidage**0.85
    )
    below = 2196.2 * reynolds**1.21 * archimedes**-0.88 * energy**0.582 * ratio**2.41
    above = 15570.7 * reynolds**1.57 * archimedes**-1.24 * energy**0.509 * ratio**2.93
    below *= (1 - voidage) ** 1.42 * voidage**0.279
    above *= (1 - voidage) ** 1.46 * voidage**-1.45
    return np.where(reynolds < loading, below, np.maximum(below, above))


def ranz_marshall_area(slip, density, viscosity, diffusivity, size, dynamic_holdup):
    """k·a in 1/s for free spheres."""
    reynolds, schmidt = density * slip * size / viscosity, viscosity / (density * diffusivity)
    sherwood = 2 + 0.6 * reynolds**0.5 * schmidt ** (1 / 3)
    return sherwood * diffusivity / size * 6 * dynamic_holdup / size
