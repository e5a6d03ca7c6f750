# Found by synth evolve, starting from g2wsat
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 1,300 candidates, 12,670 runs
version 1
chance(0.039, oldest(clause), novelty(clause, score, 0.504))
