# gNovelty+ (Pham, Thornton, Gretton and Sattar, 2008)
# As in the authors' solver, only pure 3-SAT is weighted unless `always` is 1, and Novelty never
# repeats a flat move. As in SATenstein, smoothing can promote a variable.
version 1
param wp = 0.01 in [0, 0.2]
param sp | ps = 0.4 in [0, 1]
param phi = 0.2 in [0.02, 0.5], log
param theta = 0.16666666666666666 in [0.01, 1], log
param always = 0 in {0, 1}
let weighs = always == 1 or (longest_clause == 3 and mean_length == 3)
let reweigh = when(weighs, both(add_weight(1), chance(sp, decay_weights(1), nothing)))
let noise = if(of(best(clause, penScore), score) == 0, 1, walk_noise(phi, theta))
chance(
  wp,
  uniform(clause),
  first_of(best(pen_queued_vars, penScore), do(reweigh, novelty(clause, penScore, noise)))
)
