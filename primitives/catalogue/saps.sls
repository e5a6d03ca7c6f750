# SAPS (Hutter, Tompkins and Hoos, 2002)
# As in UBCSAT, smoothing adds to every weight; the paper also multiplies the old weight by rho.
version 1
param alpha = 1.3 in [1, 2], log
param rho = 0.8 in [0, 1]
param ps = 0.05 in [0, 0.4]
param wp = 0.01 in [0, 0.1]
param threshold = 0.1 in [0, 0.5]
let reweigh = both(
  chance(ps, lift_weights((1 - rho) * mean_weight), nothing),
  when(max_false_weight > 1000, rescale_weights(0.001)),
  scale_weight(alpha)
)
let greedy = argmax(pen_improving_vars, penScore)
if(
  of(greedy, penScore) > threshold,
  greedy,
  chance(wp, uniform(all_vars), do(reweigh, none))
)
