"""Changing a plan by hand: moving operations, and pinning them."""

from core.solvers.adjust.moves import Adjuster
from core.solvers.adjust.outcome import Adjusted, Refused
from core.solvers.adjust.pins import with_pins
from core.solvers.adjust.settled import Key, settled_operations

__all__ = ["Adjusted", "Adjuster", "Key", "Refused", "settled_operations", "with_pins"]
