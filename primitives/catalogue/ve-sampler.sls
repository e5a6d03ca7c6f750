# VE-Sampler (Tompkins and Hoos, 2010), the design space of section 5
# Sub-controller i has weight wi and takes a random (1), the longest false (2) or the most often
# false (3) clause. The first maximises freebie, the others p^power + clw(s, m, l) * q^power.
# p is a greedy property; so is q2, while q3 to q6 diversify, numbered as in the lists below.
# A property is normalised by its maximum (1), flat (2) or by its sum (3), and inverted not at
# all (0), as 1 - x (1) or as max + min - x (2).
# Chosen here: score is first shifted to a minimum of 0, and since the paper gives no direction for
# most diversifying properties, that is a parameter. It does not print its tuned values either, so
# the defaults are untuned.
version 1
param w1 = 1 in [0, 20], integer
param filter1 = 1 in {1, 2, 3}

param w2 = 1 in [0, 20], integer
param filter2 = 1 in {1, 2, 3}, when w2 != 0
param p2 = 4 in {1, 2, 3, 4, 5}, when w2 != 0
param p2_norm = 1 in {1, 2, 3}, when w2 != 0
param p2_invert = 2 in {1, 2}, when w2 != 0 and p2 in {4, 5}
param p2_power = 1 in [0.125, 16], log, when w2 != 0
param q2 = 3 in {1, 2, 3, 4, 5}, when w2 != 0
param q2_invert = 2 in {1, 2}, when w2 != 0 and q2 in {4, 5}
param q2_norm = 1 in {1, 2, 3}, when w2 != 0
param q2_power = 1 in [0.125, 16], log, when w2 != 0
param s2 = 0.5 in [0.05, 20], log, when w2 != 0
param m2 = 0.5 in [0.05, 20], log, when w2 != 0
param l2 = 0.5 in [0.05, 20], log, when w2 != 0

param w3 = 1 in [0, 20], integer
param filter3 = 1 in {1, 2, 3}, when w3 != 0
param p3 = 3 in {1, 2, 3, 4, 5}, when w3 != 0
param p3_norm = 1 in {1, 2, 3}, when w3 != 0
param p3_invert = 2 in {1, 2}, when w3 != 0 and p3 in {4, 5}
param p3_power = 1 in [0.125, 16], log, when w3 != 0
param q3 = 3 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, when w3 != 0
param q3_invert = 0 in {0, 1, 2}, when w3 != 0
param q3_norm = 1 in {1, 2, 3}, when w3 != 0
param q3_power = 1 in [0.125, 16], log, when w3 != 0
param s3 = 0.5 in [0.05, 20], log, when w3 != 0
param m3 = 0.5 in [0.05, 20], log, when w3 != 0
param l3 = 0.5 in [0.05, 20], log, when w3 != 0

param w4 = 1 in [0, 20], integer
param filter4 = 1 in {1, 2, 3}, when w4 != 0
param p4 = 4 in {1, 2, 3, 4, 5}, when w4 != 0
param p4_norm = 1 in {1, 2, 3}, when w4 != 0
param p4_invert = 2 in {1, 2}, when w4 != 0 and p4 in {4, 5}
param p4_power = 1 in [0.125, 16], log, when w4 != 0
param q4 = 1 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, when w4 != 0
param q4_invert = 2 in {0, 1, 2}, when w4 != 0
param q4_norm = 1 in {1, 2, 3}, when w4 != 0
param q4_power = 1 in [0.125, 16], log, when w4 != 0
param s4 = 0.5 in [0.05, 20], log, when w4 != 0
param m4 = 0.5 in [0.05, 20], log, when w4 != 0
param l4 = 0.5 in [0.05, 20], log, when w4 != 0

param w5 = 1 in [0, 20], integer
param filter5 = 1 in {1, 2, 3}, when w5 != 0
param p5 = 1 in {1, 2, 3, 4, 5}, when w5 != 0
param p5_norm = 1 in {1, 2, 3}, when w5 != 0
param p5_invert = 2 in {1, 2}, when w5 != 0 and p5 in {4, 5}
param p5_power = 1 in [0.125, 16], log, when w5 != 0
param q5 = 2 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, when w5 != 0
param q5_invert = 0 in {0, 1, 2}, when w5 != 0
param q5_norm = 1 in {1, 2, 3}, when w5 != 0
param q5_power = 1 in [0.125, 16], log, when w5 != 0
param s5 = 0.5 in [0.05, 20], log, when w5 != 0
param m5 = 0.5 in [0.05, 20], log, when w5 != 0
param l5 = 0.5 in [0.05, 20], log, when w5 != 0

param w6 = 1 in [0, 20], integer
param filter6 = 1 in {1, 2, 3}, when w6 != 0
param p6 = 5 in {1, 2, 3, 4, 5}, when w6 != 0
param p6_norm = 1 in {1, 2, 3}, when w6 != 0
param p6_invert = 2 in {1, 2}, when w6 != 0 and p6 in {4, 5}
param p6_power = 1 in [0.125, 16], log, when w6 != 0
param q6 = 13 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}, when w6 != 0
param q6_invert = 0 in {0, 1, 2}, when w6 != 0
param q6_norm = 1 in {1, 2, 3}, when w6 != 0
param q6_power = 1 in [0.125, 16], log, when w6 != 0
param s6 = 0.5 in [0.05, 20], log, when w6 != 0
param m6 = 0.5 in [0.05, 20], log, when w6 != 0
param l6 = 0.5 in [0.05, 20], log, when w6 != 0

def norm(x, how) = case(how, norm_max(x), norm_flat(x), norm_sum(x))
def inverse(x, how, way) = case(way, complement(norm(x, how)), norm(mirror(x), how))
def greedy(k, how, way) = case(
  k, norm(score - min_of(score), how), norm(make, how), norm(relMake, how),
  inverse(break, how, way), inverse(relBreak, how, way)
)
def history(k) = case(
  k, flips, age, age', age / flips, age' / age, flitCount, relFlitCount, relFlitCount / flips,
  relFlitCount / relFlitCount', goodFlips / flips, goodFlips / goodFlips', goodFlips / badFlips,
  rand
)
def diverse(k, how, way) = if(way == 0, norm(history(k), how), inverse(history(k), how, way))
def false_clause(k) = case(k, clause, oldest_clause, frequent_clause)
mix(
  w1, argmax(false_clause(filter1), freebie),
  w2, argmax(false_clause(filter2), greedy(p2, p2_norm, p2_invert)^p2_power
    + clw(s2, m2, l2) * greedy(q2, q2_norm, q2_invert)^q2_power),
  w3, argmax(false_clause(filter3), greedy(p3, p3_norm, p3_invert)^p3_power
    + clw(s3, m3, l3) * diverse(q3, q3_norm, q3_invert)^q3_power),
  w4, argmax(false_clause(filter4), greedy(p4, p4_norm, p4_invert)^p4_power
    + clw(s4, m4, l4) * diverse(q4, q4_norm, q4_invert)^q4_power),
  w5, argmax(false_clause(filter5), greedy(p5, p5_norm, p5_invert)^p5_power
    + clw(s5, m5, l5) * diverse(q5, q5_norm, q5_invert)^q5_power),
  w6, argmax(false_clause(filter6), greedy(p6, p6_norm, p6_invert)^p6_power
    + clw(s6, m6, l6) * diverse(q6, q6_norm, q6_invert)^q6_power),
)
