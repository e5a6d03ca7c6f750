# WalkSAT/Tabu (McAllester, Selman and Kautz, 1997)
# As in UBCSAT, a freebie is never tabu, and a clause of tabu variables gives a null step.
version 1
param tenure | tabu = 10 in [1, 100], log, integer
argmin(where(clause, freebie or not tabu(tenure)), break)
