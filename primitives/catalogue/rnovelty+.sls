# R-Novelty+ (Hoos, 1999)
# As in UBCSAT, the random walk replaces R-Novelty's periodic one.
version 1
param p | novnoise = 0.5 in [0, 1]
param wp = 0.01 in [0, 0.3]
chance(wp, uniform(clause), rnovelty(clause, score, p))
