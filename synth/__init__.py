"""A workbench that discovers SAT-solving heuristics."""
