# PCF with variable weights (Duong, Pham and Sattar, 2013), Algorithm 1 and equations 5 to 11
# Chosen here: remaining ties go to the oldest, a sum of 0 makes its term 0, and noise adapts as
# in adaptive Novelty+. The paper calls every improving variable promising; `queued` = 1 takes
# the list of gNovelty+ instead. The presets are Table 3, and the defaults its random column.
version 1
param alpha = 0.15 in [0, 1]
param sp = 0.3 in [0, 1]
param wp = 0.01 in [0, 0.2]
param phi = 0.2 in [0.02, 0.5], log
param theta = 0.16666666666666666 in [0.01, 1], log
param queued = 0 in {0, 1}
preset cbmc: alpha = 0.5, sp = 0.1
preset crafted: alpha = 0.05, sp = 0.3
preset random: alpha = 0.15, sp = 0.3
let greed = (penScore - min_penScore) / (sum_penScore - variables * min_penScore)
let diversity = (max_flipCount - flipCount) / (variables * max_flipCount - sum_flipCount)
let P = (1 - alpha) * greed + alpha * diversity
# No age exceeds `step`, so it only decides between equal weights.
let tie = age - step * flipCount
let listed = if(queued == 1, pen_queued_vars, pen_improving_vars)
let escape = novelty(clause, P, tie, adaptive_noise(phi, theta))
let reweigh = both(add_weight(1), chance(sp, decay_weights(1), nothing))
chance(
  wp,
  uniform(clause),
  first_of(best(listed, P, tie), then(escape, reweigh))
)
