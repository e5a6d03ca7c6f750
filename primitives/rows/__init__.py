"""The built-in primitives. Importing a module adds its rows to the table."""

import importlib

from primitives.table import ROWS

# In the order of the reference. State that other state reads must come first.
_MODULES = (
    "operators",
    "counts",
    "history",
    "flip_records",
    "configuration",
    "visits",
    "weights",
    "transfer",
    "scores",
    "lookahead",
    "seniority",
    "progress",
    "totals",
    "stagnation",
    "clause_memory",
    "adaptive",
    "schedules",
    "normalisers",
    "filters",
    "promising_queue",
    "selectors",
    "choices",
    "controllers",
    "propagation",
)
for _module in _MODULES:
    importlib.import_module(f"{__name__}.{_module}")
importlib.import_module("primitives.cdcl.rows")

__all__ = ["ROWS"]
