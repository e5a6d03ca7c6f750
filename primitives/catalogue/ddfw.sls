# DDFW (Ishtaiwi, Thornton, Sattar and Pham, 2005)
# Weights are counted in units of the initial weight. Ties and stray donors are as in UBCSAT; a
# clause that finds no donor at all gets nothing.
version 1
param winit = 8 in [2, 16], integer
param pflat = 0.15 in [0, 0.6]
param stray = 0.01 in [0, 0.5]
first_of(
  sample(top(pen_improving_vars, penScore), make),
  chance(pflat, sample(where(false_vars, penScore == 0), make), none),
  do(transfer_weight(2 / winit, 1 / winit, stray), none)
)
