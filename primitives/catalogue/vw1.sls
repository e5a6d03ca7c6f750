# VW1 (Prestwich, 2005)
version 1
param wp = 0.5 in [0, 1]
first_of(
  uniform(where(clause, freebie)),
  chance(wp, uniform(clause), argmin(clause, break, flipCount))
)
