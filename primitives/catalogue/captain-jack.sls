# Captain Jack (Tompkins, Balint and Hoos, 2011)
# As in UBCSAT, with its parameter names and untuned defaults. By the clause's length (up to 2, 3,
# 4 to 9, 10 or more), wg, wm and wd weigh greedy, mixed and diversifying steps, and maxg, maxm
# and maxd are their probabilities of taking the maximum instead of a sample.
version 1
param prom = 1 in {0, 1}
param wg2 = 1 in [0, 10]
param wm2 = 1 in [0, 10]
param wd2 = 1 in [0, 10]
param maxg2 = 0.5 in [0, 1]
param maxm2 = 0.5 in [0, 1]
param maxd2 = 0.5 in [0, 1]
param wg3 = 1 in [0, 10]
param wm3 = 1 in [0, 10]
param wd3 = 1 in [0, 10]
param maxg3 = 0.5 in [0, 1]
param maxm3 = 0.5 in [0, 1]
param maxd3 = 0.5 in [0, 1]
param wg4 = 1 in [0, 10]
param wm4 = 1 in [0, 10]
param wd4 = 1 in [0, 10]
param maxg4 = 0.5 in [0, 1]
param maxm4 = 0.5 in [0, 1]
param maxd4 = 0.5 in [0, 1]
param wg10 = 1 in [0, 10]
param wm10 = 1 in [0, 10]
param wd10 = 1 in [0, 10]
param maxg10 = 0.5 in [0, 1]
param maxm10 = 0.5 in [0, 1]
param maxd10 = 0.5 in [0, 1]
param w_score | score = 1 in [0, 10]
param w_make | make = 1 in [0, 10]
param w_break | break = 1 in [0, 10]
param w_relScore | relScore = 1 in [0, 10]
param w_relMake | relMake = 1 in [0, 10]
param w_relBreak | relBreak = 1 in [0, 10]
param w_sparrowScore2 | sparrowScore2 = 1 in [0, 10]
param w_scoreRatio | scoreRatio = 1 in [0, 10]
param w_relScoreRatio | relScoreRatio = 1 in [0, 10]
param w_flat | flat = 1 in [0, 10]
param w_rand | rand = 1 in [0, 10]
param w_age | age = 1 in [0, 10]
param w_ageRange | ageRange = 1 in [0, 10]
param w_tabu | tabu = 1 in [0, 10]
param w_sparrowAge | sparrowAge = 1 in [0, 10]
param w_age1 | age1 = 1 in [0, 10]
param w_age5 | age5 = 1 in [0, 10]
param w_flips | flips = 1 in [0, 10]
param w_relFlips | relFlips = 1 in [0, 10]
param w_flops | flops = 1 in [0, 10]
param w_normFlops | normFlops = 1 in [0, 10]
param w_relFlops | relFlops = 1 in [0, 10]
param w_relNormFlops | relNormFlops = 1 in [0, 10]
param w_resetFlops | resetFlops = 1 in [0, 10]
param w_fair | fair = 1 in [0, 10]
param w_last | last = 1 in [0, 10]
param cb = 2 in [1.2, 10], log
param cs = 1 in [1, 10], log
param bs = 1 in {0, 1}
param ce = 4 in [1, 6], integer
param cd = 100000 in [100, 1000000], log
param cr = 1 in [1, 10000], log, integer
param ct = 0 in [0, 50], integer

def raised(x, lowest) = x - min_of(x) + lowest
let loss = break / (occ' + 0.001)
let greedy = mix(
  w_score, raised(score, 1),
  w_make, make,
  w_break, raised(-break, 1),
  w_relScore, raised(relMake - loss, 0.001),
  w_relMake, relMake,
  w_relBreak, 1 - loss,
  w_sparrowScore2, if(score > 0, cs, cb^score),
  w_scoreRatio, make / (if(bs == 1, make, 1) + break),
  w_relScoreRatio, relMake / (if(bs == 1, relMake, 0.001) + loss)
)
let others = w_flat + w_rand + w_age + w_ageRange + w_tabu + w_sparrowAge + w_age1 + w_age5
  + w_flips + w_relFlips + w_flops + w_normFlops + w_relFlops + w_relNormFlops
  + w_resetFlops + w_last
let takes_turns = chance(w_fair / (w_fair + others), true, false)
let diverse = if(takes_turns, hasTurn, mix(
  w_flat, 1,
  w_rand, rand,
  w_age, age,
  w_ageRange, floor(age / cr),
  w_tabu, age >= ct,
  w_sparrowAge, 1 + (age / cd)^ce,
  w_age1, age',
  w_age5, past_age(6),
  w_flips, raised(-flipCount, 1),
  w_relFlips, raised(-flipCount / occ, 1),
  w_flops, flops,
  w_normFlops, normFlops,
  w_relFlops, flops / occ,
  w_relNormFlops, normFlops / occ,
  w_resetFlops, resetFlops,
  w_last, not pickedLast
))

def by_length(two, three, four, ten) =
  if(count(clause) <= 2, two, if(count(clause) == 3, three, if(count(clause) < 10, four, ten)))
# 1 is a greedy step, 2 a mixed and 3 a diversifying one.
let kind = mix(
  by_length(wd2, wd3, wd4, wd10), 3,
  by_length(wm2, wm3, wm4, wm10), 2,
  by_length(wg2, wg3, wg4, wg10), 1
)
let maximum = case(
  kind,
  by_length(maxg2, maxg3, maxg4, maxg10),
  by_length(maxm2, maxm3, maxm4, maxm10),
  by_length(maxd2, maxd3, maxd4, maxd10)
)
let merit = if(kind == 3, 1, greedy) * if(kind == 1, 1, diverse)
first_of(
  if(prom == 1, best(promising_vars, score), none),
  then(
    chance(maximum, argmax(clause, merit), sample(clause, merit)),
    when(kind != 1 and takes_turns, pass_turn)
  )
)
