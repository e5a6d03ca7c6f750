# WalkSAT+VE (Tompkins and Hoos, 2010), equation 4
# The paper does not print its tuned values, so the defaults are untuned. A term is normalised by
# its maximum (1), flat (2) or by its sum (3), and inverted as 1 - x (1) or max + min - x (2).
version 1
param wp = 0.5 in [0, 1]
param c1 = 1 in [0, 10]
param a1 = 1 in [0.125, 16], log
param norm1 = 1 in {1, 2, 3}
param c2 = 1 in [0, 10]
param a2 = 1 in [0.125, 16], log
param norm2 = 1 in {1, 2, 3}
param c3 = 1 in [0, 10]
param a3 = 1 in [0.125, 16], log
param norm3 = 1 in {1, 2, 3}
param invert3 = 2 in {1, 2}
param c4 = 1 in [0, 10]
param a4 = 1 in [0.125, 16], log
param norm4 = 1 in {1, 2, 3}
param invert4 = 2 in {1, 2}
def norm(x, how) = case(how, norm_max(x), norm_flat(x), norm_sum(x))
def inverse(x, how, way) = case(way, complement(norm(x, how)), norm(mirror(x), how))
let made = c1 * norm(make, norm1)^a1 + c2 * norm(relMake, norm2)^a2
let kept = c3 * inverse(break, norm3, invert3)^a3 + c4 * inverse(relBreak, norm4, invert4)^a4
first_of(uniform(where(clause, freebie)), chance(wp, uniform(clause), argmax(clause, made + kept)))
