# adaptG2WSAT0 (Li, Wei and Zhang, 2007)
# As it is commonly described: the oldest promising variable, else Novelty++'. No preprocessing.
# Of several promising variables that were never flipped, the first to be promoted goes first.
version 1
param phi = 0.1 in [0.02, 0.5], log
param theta = 0.2 in [0.01, 1], log
param walk = 0.1 in [0, 0.5]
let p = adaptive_noise(phi, theta)
first_of(
  best(promising_vars, age, seniority),
  chance(walk * p, outsider(clause, score), novelty(clause, score, p))
)
