# RSAPS (Hutter, Tompkins and Hoos, 2002)
# SAPS with a reactive probability of smoothing, which starts at ps. Smoothing is as in UBCSAT.
version 1
param alpha = 1.3 in [1, 2], log
param rho = 0.8 in [0, 1]
param ps = 0.05 in [0, 0.4]
param wp = 0.01 in [0, 0.1]
param threshold = 0.1 in [0, 0.5]
param theta = 0.16666666666666666 in [0.01, 1], log
let reweigh = both(
  chance(smoothing_rate(ps, theta), lift_weights((1 - rho) * mean_weight), nothing),
  when(max_false_weight > 1000, rescale_weights(0.001)),
  scale_weight(alpha)
)
first_of(
  argmax(where(pen_improving_vars, penScore > threshold), penScore),
  chance(wp, uniform(all_vars), do(reweigh, none))
)
