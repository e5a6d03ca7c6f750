"""Keep WalkSAT, and evolve a new scoring function for it.

python examples/new_score.py RUN_FOLDER
"""

import sys

import synth

formulas = synth.generate("ksat", count=30, variables=50, satisfiable=True)
found = synth.evolve(
    formulas[:20],
    sys.argv[1],
    test=formulas[20:],
    start="walksat",
    scores_only=True,
    generations=3,
    population=8,
)
print(found)
print("As sympy:", synth.to_sympy(found.algorithm))
