# Swqcc (Luo, Su and Cai, 2012)
# From its description by Luo, Cai, Wu and Su (2013). Chosen here: candidates are the improving
# variables whose configuration has changed, ties go to the highest confTimes and then the oldest,
# and weights are forgotten as in Swcca but keep their mean.
version 1
param threshold | gamma = 300 in [5, 2000], log, integer
param rho = 0.3 in [0, 1]
let q = 1 - rho
let forget = both(rescale_weights(rho), lift_weights(floor((threshold + 1) * q)), floor_weights)
let reweigh = both(add_weight(1), when(floor(mean_weight) > threshold, forget))
first_of(
  best(top(where(pen_improving_vars, confTimes > 0), penScore), confTimes),
  do(reweigh, best(clause, confTimes))
)
