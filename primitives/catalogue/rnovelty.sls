# R-Novelty (McAllester, Selman and Kautz, 1997)
# The paper leaves equal scores open; they are treated as in UBCSAT.
version 1
param p | novnoise = 0.5 in [0, 1]
param period = 100 in [5, 10000], log, integer
if(every(period), uniform(clause), rnovelty(clause, score, p))
