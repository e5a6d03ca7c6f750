# Novelty++ (Li and Huang, 2005)
version 1
param p | novnoise = 0.5 in [0, 1]
param dp = 0.05 in [0, 0.3]
chance(dp, oldest(clause), novelty(clause, score, p))
