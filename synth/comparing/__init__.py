"""Algorithms side by side, on the same instances and seeds."""

from synth.comparing.api import compare
from synth.comparing.comparison import Comparison
from synth.comparing.running import run_comparison
from synth.comparing.tables import text_table

__all__ = ["Comparison", "compare", "run_comparison", "text_table"]
