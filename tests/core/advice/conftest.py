import pytest

from core.advice import advising


@pytest.fixture(autouse=True)
def few_swaps(monkeypatch):
    """Looking for a cheaper remedy takes most of the time, and most tests have only one."""
    monkeypatch.setattr(advising, "MOST_SWAPS_IN_VAIN", 1)
