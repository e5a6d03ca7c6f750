"""Reading and writing DIMACS CNF."""

from evaluators.dimacs.reader import read_dimacs
from evaluators.dimacs.writer import write_dimacs

__all__ = ["read_dimacs", "write_dimacs"]
