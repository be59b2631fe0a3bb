"""Fit a model's parameters to measurements, and say how sure they are.

`calibrate` fits any function, by `least_squares`, and finds the `intervals`. `fit` does that for a
case: it reads the `data`, spells the `keys`, and picks the model that the data call for, steady
`runs` on a `rig` with its `readings`, a `tracer` test, or an `isotherm` with its `isotherm_data`.
Its `result` writes calibrated cases, with their `reference_flows`, and shows itself as `text` and
as a `parity` plot.
"""
