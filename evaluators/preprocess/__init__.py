"""Shrinking a formula before the search, and restoring its model afterwards."""

from evaluators.preprocess.decimation import decimate
from evaluators.preprocess.reduction import Reduction, propagate

__all__ = ["Reduction", "decimate", "propagate"]
