# Found by synth evolve, starting from paws
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 4,409 candidates, 49,961 runs
version 1
first_of(
  sample(top(pen_improving_vars, penScore), penScore),
  chance(0.0896, sample(false_vars, penScore), none),
  chance(
    0.507,
    none,
    do(both(add_weight(1), when(mod(raises, 11) == 0, decay_weights(0.543))), none)
  )
)
