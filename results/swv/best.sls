# Found by synth evolve, starting from satenstein
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 8,633 candidates, 525,295 runs
version 1
propagating(
  step,
  chance(
    0.001,
    uniform(clause),
    first_of(
      sample(where(clause, freebie), age),
      argmin(clause, break + flipCount - 0.00518 * age - position)
    )
  )
)
