# Found by synth evolve, starting from satenstein
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 10,913 candidates, 558,728 runs
version 1
propagating(
  973,
  chance(0.001, uniform(clause), novelty(clause, 0.0462 * confTimes + score, 0.222)),
  make + position
)
