import numpy as np
import pytest

from core.solvers.kernel.random import new_random


@pytest.fixture(autouse=True)
def compile_in_this_process(monkeypatch):
    """A child process for each kernel would double the time of these tests."""
    monkeypatch.setattr("core.solvers.published.evolution.prepare", lambda *_: None)


@pytest.fixture
def random():
    """For uncompiled operators, whose random numbers overflow on purpose."""
    with np.errstate(over="ignore"):
        yield new_random(1)
