# novelty++, tuned by synth tune
# p=0.664, dp=0.0105
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 3,682 candidates, 1,788,905 runs
version 1
chance(0.0105, oldest(clause), novelty(clause, score, 0.664))
