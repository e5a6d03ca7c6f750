# adaptnovelty+, tuned by synth tune
# wp=0.00727, phi=0.455, theta=0.221
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 873 candidates, 411,671 runs
version 1
chance(0.00727, uniform(clause), novelty(clause, score, adaptive_noise(0.455, 0.221)))
