# Novelty+p (Li, Wei and Zhang, 2007)
version 1
param p | novnoise = 0.5 in [0, 1]
param wp = 0.01 in [0, 0.3]
chance(wp, uniform(clause), novelty_ahead(clause, score, lookahead, p))
