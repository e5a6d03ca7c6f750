"""Conflict-driven clause learning: its state, its kernel code and its rows."""

# The table is filled in one order, whichever module is imported first.
import primitives.rows  # noqa: F401
