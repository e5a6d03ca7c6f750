"""CLASS's experiment in small: compose heuristics on small formulas, then try larger ones.

python examples/class_experiment.py RUN_FOLDER
"""

import sys

import synth

small = synth.generate("ksat", count=20, variables=25, satisfiable=True)
medium = synth.generate("ksat", count=20, variables=50, satisfiable=True)
large = synth.generate("ksat", count=20, variables=100, satisfiable=True)

found = synth.evolve(
    small + medium,
    sys.argv[1],
    strategy="class",
    objective="steps",
    generations=20,
    population=16,
)
print(found.algorithm.text)
rivals = {"novelty+": "novelty+", "walksat": "walksat", "composed": found.algorithm}
print(synth.compare(large, rivals, runs=10, max_steps=100_000))
