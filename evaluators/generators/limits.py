"""Refusing a formula that is too large before any of it is built."""

from evaluators.formula import MAX_LITERALS
from primitives.errors import InputError

# Clauses held as Python lists take some twenty times the memory of an array.
MAX_LISTED_LITERALS = 20_000_000


def check_size(literals: int, limit: int = MAX_LITERALS) -> None:
    """The zero that ends a clause counts as a literal."""
    if literals > limit:
        raise InputError(
            f"these options give a formula of {literals:,} literals; the limit is {limit:,}"
        )
