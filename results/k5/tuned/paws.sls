# paws, tuned by synth tune
# maxinc=9, pflat=0.215
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 577 candidates, 19,823 runs
version 1
first_of(
  sample(top(pen_improving_vars, penScore), make),
  chance(0.215, sample(where(false_vars, penScore == 0), make), none),
  do(both(add_weight(1), when(mod(raises, 10) == 0, decay_weights(1))), none)
)
