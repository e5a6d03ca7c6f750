"""Algorithms as text: the grammar, its meaning, and the printers."""
