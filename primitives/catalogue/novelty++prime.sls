# Novelty++' (Li, Wei and Zhang, 2007)
# As in SATenstein, the diversifying step takes any variable of a clause of one or two.
version 1
param p | novnoise = 0.5 in [0, 1]
param dp = 0.05 in [0, 0.3]
chance(dp, outsider(clause, score), novelty(clause, score, p))
