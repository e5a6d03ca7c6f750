# FrwCB (Luo, Cai, Wu and Su, 2013), Algorithm 1
# Ties that the paper leaves open go to the oldest and then the first, as in the authors' solver,
# whose p for 3-SAT is the default. It takes 0.65, 0.58, 0.69 and 0.76 for 4-SAT to 7-SAT.
version 1
param p = 0.6 in [0, 1]
first_of(
  best(top(where(clause, score > 0 and confTimes > 0), score), confTimes),
  chance(p, best(top(clause, -break), confTimes), best(clause, confTimes))
)
