"""Write an algorithm of your own, solve a formula with it, and export it as a C program.

python examples/export_solver.py solver.c
"""

import sys

import synth

algorithm = synth.load("sample(clause, (1 + break)^-2.3 * age^0.1)")
(formula,) = synth.generate("ksat", variables=500, ratio=4.0)
solution = synth.solve(formula, algorithm, seed=1, max_steps=10_000_000)
print(f"{solution.status.name} after {solution.steps:,} steps")

synth.export(algorithm, "c", sys.argv[1])
print(f"Build it with: cc -O2 -o solver {sys.argv[1]} -lm")
