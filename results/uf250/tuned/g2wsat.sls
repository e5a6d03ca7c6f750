# g2wsat, tuned by synth tune
# p=0.551, dp=0.037
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 457 candidates, 29,997 runs
version 1
first_of(
  best(promising_vars, score),
  chance(0.037, oldest(clause), novelty(clause, score, 0.551))
)
