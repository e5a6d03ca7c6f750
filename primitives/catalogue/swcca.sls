# Swcca (Cai and Su, 2012)
# As CCAnr, but a local minimum is left by the clause's oldest variable. The constants are CCAnr's.
version 1
param threshold | gamma = 300 in [5, 2000], log, integer
param rho = 0.3 in [0, 1]
param q_sparse = 0 in [0, 1]
param q_dense = 0.7 in [0, 1]
let q = if(clauses / variables <= 15, q_sparse, q_dense)
let forget = both(rescale_weights(rho), lift_weights(floor((threshold + 1) * q)), floor_weights)
let reweigh = both(add_weight(1), when(floor(mean_weight) > threshold, forget))
first_of(
  best(where(pen_improving_vars, confChanged), penScore),
  best(where(pen_improving_vars, penScore > floor(mean_weight)), penScore),
  do(reweigh, oldest(clause))
)
