# VW2+VE (Tompkins and Hoos, 2010), equation 3
# The defaults are the paper's for CBMC. `flips` counts those from the present value, as in DAVE.
version 1
param c = 0.95 in [0.01, 10], log
param a = 8 in [0.25, 16], log
param wp | p = 0.05 in [0, 1]
first_of(
  uniform(where(clause, freebie)),
  chance(wp, uniform(clause), argmin(clause, norm_max(break) + c * norm_max(flips)^a))
)
