# probSAT (Balint and Schöning, 2012)
# As in the authors' solver: polynomial up to 3-SAT, else exponential with a base by clause length,
# which `steepness` raises to a power. The clause is taken in turn, not at random.
version 1
param eps = 0.9 in [0.05, 3]
param cb = 2.06 in [0.5, 10], log
param steepness = 1 in [0.25, 4], log
let base = case(longest_clause - 3, 2.85, 3.7, 5.1, 5.4)
sample(cyclic_clause, if(longest_clause <= 3, (eps + break)^-cb, base^(-steepness * break)))
