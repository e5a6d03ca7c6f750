# Adaptive Novelty+ (Hoos, 2002)
version 1
param wp = 0.01 in [0, 0.3]
param phi = 0.2 in [0.02, 0.5], log
param theta = 0.16666666666666666 in [0.01, 1], log
chance(wp, uniform(clause), novelty(clause, score, adaptive_noise(phi, theta)))
