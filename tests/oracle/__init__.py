"""Local search once more: slow, obvious, and written from the help texts of the primitives.

It keeps no counts. Whatever a step needs is counted from the assignment, the weights and a log of
the past. What the language leaves to chance or leaves open comes from a `luck` object.
"""

from tests.oracle import actions, adaptive, choices, history, numbers, properties  # noqa: F401
from tests.oracle.search import MEANINGS, Search, Undecided

__all__ = ["MEANINGS", "Search", "Undecided"]
