"""Cases from when `blended` and `ergun_drag` were the defaults."""

import pandas as pd
import pytest

from contactor_units import Case, fit, load_example, rate

RIG = load_example("roes_rig").with_values({"column.finite_elements": 2, "model.holdup": None})


def calibrated(key, value):
    """As a fit wrote it: the value and its covariance, and no model's name."""
    covariance = {"keys": [key], "matrix": [[(0.01 * value) ** 2]]}
    return Case.from_dict(
        RIG.with_values({key: value, "uncertainty.covariance": covariance}).to_dict()
    )


@pytest.mark.parametrize(
    ("key", "value", "slot", "model"),
    [
        ("model.factors.pressure_drop", 0.21, "pressure_drop", "ergun_drag"),
        ("model.coefficients.pressure_drop.drag_factor", 0.05, "pressure_drop", "ergun_drag"),
        ("model.coefficients.holdup.preloading_factor", 2500, "holdup", "blended"),
    ],
)
def test_a_calibration_keeps_the_model_that_it_was_fitted_with(key, value, slot, model):
    result = rate(calibrated(key, value))
    named = rate(RIG.with_values({key: value, f"model.{slot}": model}))
    assert result.models[slot] == model
    assert result.pressure_drop == pytest.approx(named.pressure_drop)


def test_a_coefficient_given_without_a_fit_applies_to_the_new_default():
    result = rate(RIG.with_values({"model.coefficients.holdup.preloading_factor": 2 * 2196.2}))
    assert result.models["holdup"] == "air_equivalent"
    assert result.holdup_dynamic == pytest.approx(2 * 0.02681, rel=0.01)


def test_a_new_fit_stays_with_the_new_default():
    synthetic = {"gas.velocity [m/s]": [0.03, 0.05, 0.07], "pressure_drop [Pa]": [44, 55, 69]}
    found = fit(RIG, pd.DataFrame(synthetic), ["model.factors.pressure_drop"])
    result = rate(Case.from_dict(found.case.to_dict()))
    assert result.models["pressure_drop"] == "suspended"
    assert result.pressure_drop == pytest.approx(55, rel=0.05)
