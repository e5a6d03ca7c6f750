# Sparrow (Balint and Fröhlich, 2010)
# With the settings of the SAT Competition 2011, by the longest clause: up to 3, up to 5 (the
# parameters that end in _5), and more (_7). As in UBCSAT, the exponent stops at -10.
version 1
param c1 = 2.15 in [1.2, 10], log
param c1_5 = 2.85 in [1.2, 10], log
param c1_7 = 6.5 in [1.2, 10], log
param c2 = 4 in [1, 6], integer
param c3 = 100000 in [100, 1000000], log
param c3_5 = 75000 in [100, 1000000], log
param c3_7 = 100000 in [100, 1000000], log
param ps = 0.347 in [0, 1]
param ps_5 = 1 in [0, 1]
param ps_7 = 0.83 in [0, 1]
def by_length(short, medium, long) =
  if(longest_clause <= 3, short, if(longest_clause <= 5, medium, long))
let greed = by_length(c1, c1_5, c1_7)^max(min(penScore, 0), -10)
let patience = 1 + (age / by_length(c3, c3_5, c3_7))^c2
first_of(
  best(pen_queued_vars, penScore),
  then(
    sample(clause, greed * patience),
    chance(by_length(ps, ps_5, ps_7), decay_satisfied(1), add_weight(1))
  )
)
