"""Large arrays are broadcast and checked as small ones are."""

import numpy as np
import pytest

from contactor_units.correlations.gfs_flooding import roes_flooding
from contactor_units.errors import InputError


def test_a_broadcast_grid_equals_the_published_equation():
    flux, slip = np.linspace(1, 6, 400)[:, None], np.linspace(0.3, 3, 300)
    expected = (np.sqrt(0.837 * slip) - np.sqrt(flux / 813)) ** 2
    np.testing.assert_allclose(roes_flooding(flux, 813, 0.86, 0.023, slip), expected, rtol=1e-5)


def test_a_bad_value_at_the_end_is_refused():
    with pytest.raises(InputError, match="solids_flux"):
        roes_flooding(np.r_[np.ones(100_000), -1.0], 813, 0.86, 0.023, 0.31)
