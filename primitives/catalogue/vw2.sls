# VW2 (Prestwich, 2005)
# A freebie is drawn uniformly, as in UBCSAT; the author's own program takes the first.
version 1
param wp = 0.5 in [0, 1]
param s = 0.01 in [0, 1]
param c = 0.01 in [0.000001, 1], log
first_of(
  uniform(where(clause, freebie)),
  chance(wp, uniform(clause), argmin(clause, break + c * (vw2w(s) - mean_vw2w(s))))
)
