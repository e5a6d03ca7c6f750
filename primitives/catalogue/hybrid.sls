# Hybrid (Wei, Li and Zhang, 2008)
# VW2's scan while flips are spread unevenly, else adaptG2WSAT+. As in UBCSAT, the weights are
# plain flip counts.
# Of several promising variables that were never flipped, the first to be promoted goes first.
version 1
param gamma = 10 in [1, 50], log
param bound = 2 in [1, 6], integer
param phi = 0.1 in [0.02, 0.5], log
param theta = 0.2 in [0.01, 1], log
param walk = 0.1 in [0, 0.5]
let p = adaptive_noise(phi, theta)
if(
  max_flipCount * variables >= gamma * sum_flipCount,
  scan(clause, break, flipCount, bound),
  first_of(
    best(promising_vars, age, seniority),
    chance(walk * p, uniform(clause), novelty(clause, score, p))
  )
)
