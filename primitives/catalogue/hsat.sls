# HSAT (Gent and Walsh, 1993)
# As in UBCSAT, it never restarts unless `tries` is 1.
version 1
param tries = 0 in {0, 1}
param maxflips = 1000 in [10, 1000000], log, integer, when tries == 1
then(argmax(all_vars, score, age), if(tries == 1, when(every(maxflips), restart), nothing))
