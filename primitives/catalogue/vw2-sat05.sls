# VW2 as in the SAT Competition 2005 (Prestwich, 2005)
# Each phase after the first draws its own smoothing and its own bound on the odds of the scan.
version 1
param interval = 1000 in [10, 100000], log, integer
param growth = 1.1 in [1, 2]
let n = phase(interval, growth)
let bound = if(n == 0, 1, 1 + floor(6 * held_rand(2 * n)))
let level = 1 + floor(7 * held_rand(2 * n + 1))
let s = if(n == 0, 0.1, case(level, 0.2, 0.02, 0.002, 0.0002, 0.00002, 0.000002, 0))
scan(clause, break, vw2w(s), bound)
