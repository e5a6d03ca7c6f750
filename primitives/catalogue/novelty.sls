# Novelty (McAllester, Selman and Kautz, 1997)
version 1
param p | novnoise = 0.5 in [0, 1]
novelty(clause, score, p)
