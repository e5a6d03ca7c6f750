# vw2+ve, tuned by synth tune
# c=1.36, a=1.66, wp=0
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 386 candidates, 185,381 runs
version 1
first_of(
  uniform(where(clause, freebie)),
  argmin(clause, norm_max(break) + 1.36 * norm_max(flips)^1.66)
)
