# Found by synth evolve, starting from g2wsat
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 20,152 candidates, 914,757 runs
version 1
chance(0.001, uniform(clause), best(where(clause, not tabu(2)), -break))
