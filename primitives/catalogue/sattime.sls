# Sattime (Li and Li, 2012)
# Novelty avoids the variable that last satisfied the clause, not the youngest. The frame around
# that rule is chosen to be adaptG2WSAT+'s, and there is no preprocessing.
# Of several promising variables that were never flipped, the first to be promoted goes first.
version 1
param phi = 0.1 in [0.02, 0.5], log
param theta = 0.2 in [0.01, 1], log
param walk = 0.1 in [0, 0.5]
let p = adaptive_noise(phi, theta)
let leader = best(clause, score)
let repeats = same(leader, oldest(where(clause, satisfiedLast)))
first_of(
  best(promising_vars, age, seniority),
  chance(walk * p, uniform(clause), if(repeats, chance(p, second(clause, score), leader), leader))
)
