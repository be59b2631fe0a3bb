"""Settings that all tests share."""

import gc

import pytest

pytest.register_assert_rewrite("tests.harness")


def pytest_collection_finish():
    """Spare each garbage collection a walk through all of IDAES."""
    gc.freeze()
