"""The state that every local search has: the formula, the assignment, and the step."""
