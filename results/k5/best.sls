# Found by synth evolve, starting from g2wsat
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 1,513 candidates, 19,671 runs
version 1
chance(
  0.001,
  uniform(clause),
  first_of(best(promising_vars, score), novelty(clause, score, 0.5))
)
