"""The formula as a search sees it, filled in before the run and never written.

Variable v has the literals 2v (positive) and 2v + 1. Variable 0 is a dummy that absorbs updates
which a branch would otherwise have to skip.
"""

from primitives.state import State, dimension, setting

VARIABLES = dimension("variables")
CLAUSES = dimension("clauses")
LITERALS = dimension("literals")
LONGEST = dimension("longest")
MOST = dimension("most")
PER_VARIABLE = VARIABLES + 1
PER_LITERAL = 2 * PER_VARIABLE
# Occurrence lists are padded to whole blocks with dummy clauses, numbered from `clauses` on,
# so that their loops mostly run the same number of times and the processor predicts them.
block = 4
PER_CLAUSE = CLAUSES + block

FORMULA = State("formula")
variables = FORMULA.integer("variables")
clauses = FORMULA.integer("clauses")
literals = FORMULA.integer("literals")
longest = FORMULA.integer("longest")
most = FORMULA.integer("most")
clause_start = FORMULA.ints("clause_start", CLAUSES + 1)
clause_literals = FORMULA.ints("clause_literals", LITERALS + 1)
occurrence_count = FORMULA.ints("occurrence_count", PER_LITERAL)
occurrence_start = FORMULA.ints("occurrence_start", PER_LITERAL + 1)
occurrences = FORMULA.ints("occurrences", LITERALS + (block - 1) * PER_LITERAL)

fixed_length = setting("fixed_length")


def first_literal(clause: int) -> int:
    return clause * fixed_length if fixed_length else clause_start[clause]


def clause_length(clause: int) -> int:
    return fixed_length if fixed_length else clause_start[clause + 1] - clause_start[clause]


def literal_at(clause: int, position: int) -> int:
    return clause_literals[first_literal(clause) + position]


def padded_count(literal: int) -> int:
    return occurrence_start[literal + 1] - occurrence_start[literal]
