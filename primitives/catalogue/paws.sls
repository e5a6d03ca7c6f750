# PAWS (Thornton, Pham, Bain and Ferreira, 2004)
# As in UBCSAT, ties are drawn in proportion to make.
version 1
param maxinc = 10 in [1, 200], log, integer
param pflat = 0.15 in [0, 0.6]
first_of(
  sample(top(pen_improving_vars, penScore), make),
  chance(pflat, sample(where(false_vars, penScore == 0), make), none),
  do(both(add_weight(1), when(mod(raises, maxinc + 1) == 0, decay_weights(1))), none)
)
