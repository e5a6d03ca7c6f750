# GWSAT (Selman and Kautz, 1993)
version 1
param wp = 0.5 in [0, 1]
chance(wp, uniform(false_vars), argmax(all_vars, score))
