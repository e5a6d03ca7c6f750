# gNovelty+PCL (Pham, Duong and Sattar, 2012)
# From its description by Duong, Pham and Sattar (2013): gNovelty+ with ties to the lowest
# stagnation weight. Chosen here: further ties go to the oldest, every formula is weighted,
# stagnation weights never decay, and the tenure is that of PCF on random instances.
version 1
param tenure = 15 in [1, 100], log, integer
param wp = 0.01 in [0, 0.2]
param sp | ps = 0.4 in [0, 1]
param phi = 0.2 in [0.02, 0.5], log
param theta = 0.16666666666666666 in [0.01, 1], log
# No age exceeds `step`, so it only decides between equal weights.
let tie = age - step * stagnation
let learn = both(blame_path(tenure), add_weight(1), chance(sp, decay_weights(1), nothing))
chance(
  wp,
  uniform(clause),
  first_of(
    best(pen_queued_vars, penScore, tie),
    do(learn, novelty(clause, penScore, tie, walk_noise(phi, theta)))
  )
)
