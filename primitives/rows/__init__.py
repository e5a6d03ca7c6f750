"""The built-in primitives. Importing a module adds its rows to the table."""

import importlib

from primitives.table import ROWS

# In the order of the reference. State that other state reads must come first.
_MODULES = (
    "operators",
    "counts",
    "history",
    "weights",
    "scores",
    "progress",
    "adaptive",
    "normalisers",
    "filters",
    "selectors",
    "controllers",
)
for _module in _MODULES:
    importlib.import_module(f"{__name__}.{_module}")

__all__ = ["ROWS"]
