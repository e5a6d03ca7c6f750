# SATenstein-LS 2.0 (KhudaBukhsh, Xu, Hoos and Leyton-Brown, 2016)
# The design space of Tables 1, 3 and 11 to 13; aliases are the names in the authors' solver.
# Heuristics 14 and 15 are Sattime's Novelty without and with a random walk. Where the tables are
# silent or disagree with the paper's own configurations, docs/papers.md lists what was chosen.
version 1

param performSearchDiversification | performrandomwalk = 0 in {0, 1}
param usePromisingList | promisinglist = 0 in {0, 1}
param singleClauseAsNeighbor | singleclause = 1 in {0, 1}, when usePromisingList == 0
param useAdaptiveMechanism | adaptive = 0 in {0, 1}
param useClausePenalty | clausepen = 0 in {0, 1}
param performTabuSearch | tabusearch = 0 in {0, 1}
param tabuLength | tabu = 10 in [1, 20], integer, when performTabuSearch == 1
param smoothingScheme = 1 in {1, 2}, when useClausePenalty == 1
param selectClause = 1 in {1, 2}, when useClausePenalty == 1
  and (performSearchDiversification == 1 or usePromisingList == 1 or singleClauseAsNeighbor == 1)

param searchDiversificationStrategy = 1 in {1, 2, 3, 4}, when performSearchDiversification == 1
param rwp | rwf = 0.01 in [0, 0.15],
  when performSearchDiversification == 1 and searchDiversificationStrategy == 1
param rdp = 0.05 in [0, 0.15],
  when performSearchDiversification == 1 and searchDiversificationStrategy == 2
param rfp = 0.05 in [0, 0.15],
  when performSearchDiversification == 1 and searchDiversificationStrategy in {3, 4}

param heuristic = 2 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
  when usePromisingList == 1 or singleClauseAsNeighbor == 1
param performAlternateNovelty = 0 in {0, 1}, when heuristic in {1, 2, 3, 4, 10, 11, 12, 13}
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param novNoise = 0.5 in [0, 1], when useAdaptiveMechanism == 0
  and heuristic in {1, 2, 3, 4, 5, 6, 10, 11, 12, 13, 14, 15}
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param wpWalk = 0.5 in [0, 1], when useAdaptiveMechanism == 0
  and (heuristic in {7, 8} or (heuristic == 9 and performTabuSearch == 0))
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param phi = 5 in [3, 10], integer, when useAdaptiveMechanism == 1 and heuristic != 8
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param theta = 6 in [3, 10], integer, when useAdaptiveMechanism == 1 and heuristic != 8
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param adaptiveNoiseScheme = 2 in {1, 2}, when useAdaptiveMechanism == 1 and heuristic != 8
  and usePromisingList == 1
param adaptWalkProb = 0 in {0, 1}, when useAdaptiveMechanism == 1
  and heuristic in {2, 3, 4, 6, 11, 12, 13, 15}
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param dp = 0.05 in [0, 0.2], when heuristic in {3, 4, 12, 13}
  and (useAdaptiveMechanism == 0 or adaptWalkProb == 0)
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
param wp = 0.01 in [0, 0.2], when (
  heuristic in {2, 6, 11, 15} and (useAdaptiveMechanism == 0 or adaptWalkProb == 0)
  and (usePromisingList == 1 or singleClauseAsNeighbor == 1)
) or (
  usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 1
)

param selectPromVariable | decreasingvariable = 2 in {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
  when usePromisingList == 1
param updateSchemePromList = 1 in {1, 2, 3}, when usePromisingList == 1 and useClausePenalty == 1
param adaptiveProm = 0 in {0, 1}, when usePromisingList == 1
  and selectPromVariable in {7, 8, 9, 10, 11}
param promNovNoise = 0.5 in [0, 1], when usePromisingList == 1
  and selectPromVariable in {7, 8, 9, 10, 11} and adaptiveProm == 0
param promPhi = 5 in [3, 10], integer, when usePromisingList == 1
  and selectPromVariable in {7, 8, 9, 10, 11} and adaptiveProm == 1
param promTheta = 6 in [3, 10], integer, when usePromisingList == 1
  and selectPromVariable in {7, 8, 9, 10, 11} and adaptiveProm == 1
param adaptPromWalkProb = 0 in {0, 1}, when usePromisingList == 1
  and selectPromVariable in {8, 9, 10, 11} and adaptiveProm == 1
param promDp = 0.05 in [0, 0.2], when usePromisingList == 1
  and selectPromVariable in {8, 10} and (adaptiveProm == 0 or adaptPromWalkProb == 0)
param promWp = 0.01 in [0, 0.2], when usePromisingList == 1
  and selectPromVariable in {9, 11} and (adaptiveProm == 0 or adaptPromWalkProb == 0)

param scoringMeasure = 1 in {1, 2, 3}, when usePromisingList == 0 and singleClauseAsNeighbor == 0
param tieBreaking = 1 in {1, 2, 3, 4},
  when (usePromisingList == 0 and singleClauseAsNeighbor == 0)
  or (usePromisingList == 1 and selectPromVariable in {1, 4, 5})
param alpha = 1.3 in [1.01, 1.4], when usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 1
param rho = 0.8 in [0, 1], when usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 1
param sapsthresh = -0.1 in [-0.4, -0.1], when usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 1
param maxinc = 10 in [5, 20], integer, when usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 2
param pflat = 0.15 in [0.05, 0.2], when usePromisingList == 0 and singleClauseAsNeighbor == 0
  and useClausePenalty == 1 and smoothingScheme == 2
param ps = 0.05 in [0, 1], when useClausePenalty == 1 and (
  (smoothingScheme == 2 and (usePromisingList == 1 or singleClauseAsNeighbor == 1))
  or (smoothingScheme == 1 and useAdaptiveMechanism == 0
    and usePromisingList == 0 and singleClauseAsNeighbor == 0)
)
param s = 0.1 in [0.001, 0.1], log, when useAdaptiveMechanism == 0 and (
  (performSearchDiversification == 1 and searchDiversificationStrategy == 4)
  or (heuristic == 8 and (usePromisingList == 1 or singleClauseAsNeighbor == 1))
  or (usePromisingList == 1 and selectPromVariable == 5)
  or (usePromisingList == 1 and selectPromVariable in {1, 4} and tieBreaking == 4)
  or (usePromisingList == 0 and singleClauseAsNeighbor == 0 and tieBreaking == 4)
)
param c = 0.01 in [0.000001, 0.1], log,
  when (heuristic == 8 and useAdaptiveMechanism == 0
    and (usePromisingList == 1 or singleClauseAsNeighbor == 1))
  or (usePromisingList == 1 and selectPromVariable == 5)
  or (usePromisingList == 1 and selectPromVariable in {1, 4} and tieBreaking == 4)
  or (usePromisingList == 0 and singleClauseAsNeighbor == 0 and tieBreaking == 4)

# Table 5: the challengers. Ranov is without its preprocessor; VW comes in both of its forms.
preset anov: adaptive = 1, heuristic = 2
preset ranov: adaptive = 1, heuristic = 2
preset g2: promisinglist = 1, selectPromVariable = 2, heuristic = 3
preset vw: heuristic = 8, s = 0.01
preset vw-sat05: heuristic = 8, adaptive = 1
preset gnov: performSearchDiversification = 1, promisinglist = 1, selectPromVariable = 2,
  updateSchemePromList = 3, clausepen = 1, smoothingScheme = 1, heuristic = 1,
  performAlternateNovelty = 1, adaptive = 1, adaptiveNoiseScheme = 1
preset ag20: promisinglist = 1, selectPromVariable = 3, heuristic = 4,
  adaptive = 1, adaptWalkProb = 1, phi = 10, theta = 5
preset ag2+: promisinglist = 1, selectPromVariable = 3, heuristic = 2,
  adaptive = 1, adaptWalkProb = 1, phi = 10, theta = 5
preset ag2p: promisinglist = 1, selectPromVariable = 3, heuristic = 11,
  adaptive = 1, adaptWalkProb = 1, phi = 10, theta = 5
preset saps: singleclause = 0, clausepen = 1, smoothingScheme = 1
preset rsaps: singleclause = 0, clausepen = 1, smoothingScheme = 1, adaptive = 1
preset paws: singleclause = 0, clausepen = 1, smoothingScheme = 2

# Table 16, without the values that are defaults or inactive.
preset qcp: performSearchDiversification = 1, searchDiversificationStrategy = 3, rfp = 0.1,
  heuristic = 4, dp = 0.07, novNoise = 0.5
preset sw-gcp: heuristic = 3, dp = 0.01, novNoise = 0.1
preset r3sat: performSearchDiversification = 1, searchDiversificationStrategy = 1, rwp = 0.05,
  singleclause = 0, scoringMeasure = 3, tieBreaking = 2, tabusearch = 1, tabuLength = 3,
  clausepen = 1, alpha = 1.189, ps = 0.1, rho = 0.8, sapsthresh = -0.1, wp = 0.01
preset hgen: performSearchDiversification = 1, searchDiversificationStrategy = 4, rfp = 0.15,
  s = 0.1, tabusearch = 1, tabuLength = 3, heuristic = 7, wpWalk = 0.1
preset fac: singleclause = 0, scoringMeasure = 3, tieBreaking = 1,
  clausepen = 1, alpha = 1.189, ps = 0.066, rho = 0.83, sapsthresh = -0.3, wp = 0.03
preset cbmc: performSearchDiversification = 1, searchDiversificationStrategy = 4, rfp = 0.1,
  singleclause = 0, scoringMeasure = 3, tieBreaking = 2,
  clausepen = 1, alpha = 1.066, ps = 0, rho = 0.83, sapsthresh = -0.3, wp = 0.01

# Table 17, likewise.
preset qcp-2.0: performSearchDiversification = 1, searchDiversificationStrategy = 3, rfp = 0.07,
  heuristic = 5, novNoise = 0.3
preset sw-gcp-2.0: performSearchDiversification = 1, searchDiversificationStrategy = 2,
  rdp = 0.01, heuristic = 1, novNoise = 0.1
preset r3sat-2.0: singleclause = 0, scoringMeasure = 3, tieBreaking = 1, adaptive = 1,
  clausepen = 1, alpha = 1.126, rho = 0.17, sapsthresh = -0.1, wp = 0.03
preset hgen-2.0: performSearchDiversification = 1, searchDiversificationStrategy = 2, rdp = 0.07,
  tabusearch = 1, tabuLength = 3, heuristic = 7, wpWalk = 0.1
preset fac-2.0: singleclause = 0, scoringMeasure = 3, tieBreaking = 3,
  clausepen = 1, alpha = 1.126, ps = 0.033, rho = 0.8, sapsthresh = -0.1, wp = 0.04
preset cbmc-2.0: heuristic = 8, c = 0.0001, s = 0.001, wpWalk = 0.1

# Block B5, the updates, follows from the state that the other blocks read.
let adapts = useAdaptiveMechanism == 1
let weighs = useClausePenalty == 1
let forbids = performTabuSearch == 1
let gain = if(weighs, penScore, score)
let loss = if(weighs, penBreak, break)
let ahead = if(weighs, penLookahead, lookahead)
let chosen = if(weighs and selectClause == 2, weighted_clause, clause)
def allowed(f) = if(forbids, where(f, not tabu(tabuLength)), f)

let n = phase(1000, 1.1)
let bound = if(n == 0, 1, 1 + floor(6 * held_rand(2 * n)))
let level = 1 + floor(7 * held_rand(2 * n + 1))
let scheduled = if(n == 0, 0.1, case(level, 0.2, 0.02, 0.002, 0.0002, 0.00002, 0.000002, 0))
let vw_weight = vw2w(if(adapts, scheduled, s))
let vw_cost = loss + c * vw_weight
def highest(f, key) = case(
  tieBreaking,
  argmax(f, key), argmax(f, key, age), argmax(f, key, -flipCount), argmax(f, key, -vw_cost)
)

# Block B1: diversification. Strategy 3 takes rfp, as in Tables 16 and 17.
def diversified(otherwise) = case(
  searchDiversificationStrategy,
  chance(rwp, uniform(chosen), otherwise),
  chance(rdp, oldest(chosen), otherwise),
  chance(rfp, argmin(chosen, flipCount), otherwise),
  chance(rfp, argmin(chosen, vw_weight), otherwise)
)

# Block B2: the heuristics of Table 3.
let reactive = if(
  usePromisingList == 1 and adaptiveNoiseScheme == 1,
  walk_noise(1 / phi, 1 / theta),
  adaptive_noise(1 / phi, 1 / theta)
)
let noise = if(adapts, reactive, novNoise)
def rate(fixed) = if(adapts and adaptWalkProb == 1, 0.1 * reactive, fixed)
let open = allowed(chosen)
let leader = best(open, gain)
let flat_noise = if(performAlternateNovelty == 1, if(of(leader, score) == 0, 1, noise), noise)
let plain = novelty(open, gain, flat_noise)
let foreseeing = novelty_ahead(open, gain, ahead, flat_noise)
let repeats = same(leader, oldest(where(chosen, satisfiedLast)))
let sattime = if(repeats, chance(noise, second(open, gain), leader), leader)
def walking(rule) = chance(rate(wp), uniform(chosen), rule)
def ageing(rule) = chance(rate(dp), oldest(chosen), rule)
def straying(rule) = chance(rate(dp), outsider(open, gain), rule)
let open_or_free = if(forbids, where(chosen, freebie or not tabu(tabuLength)), chosen)
def skc(greedy) = first_of(
  uniform(where(chosen, freebie)),
  chance(if(adapts, reactive, wpWalk), uniform(chosen), greedy)
)
let from_clause = case(
  heuristic,
  plain,
  walking(plain),
  ageing(plain),
  straying(plain),
  if(every(100), uniform(chosen), rnovelty(open, gain, noise)),
  walking(rnovelty(open, gain, noise)),
  skc(argmin(open, loss, flipCount)),
  if(adapts, scan(open_or_free, loss, vw_weight, bound), skc(argmin(open, vw_cost))),
  if(forbids, argmin(open_or_free, loss), skc(argmin(chosen, loss))),
  foreseeing,
  walking(foreseeing),
  ageing(foreseeing),
  straying(foreseeing),
  sattime,
  walking(sattime)
)
def additive(smoothing) = both(add_weight(1), chance(smoothing, decay_weights(1), nothing))
let penalise = case(
  smoothingScheme, when(longest_clause == 3 and mean_length == 3, additive(0.4)), additive(ps)
)
let walksat_step = if(weighs, do(penalise, from_clause), from_clause)

# Block B3: dynamic local search. The weighted score says where a local minimum is, and the
# scoring measure ranks the variables that lead out of it.
let measure = case(scoringMeasure, gain, if(weighs, penMake, make), -loss)
def unless_all_tabu(f) =
  if(forbids, where(f, not tabu(tabuLength) or count(allowed(false_vars)) == 0), f)
let multiplicative = both(
  chance(
    if(adapts, smoothing_rate(0.05, 1 / 6), ps), lift_weights((1 - rho) * mean_weight), nothing
  ),
  when(max_false_weight > 1000, rescale_weights(0.001)),
  scale_weight(alpha)
)
let saps_step = first_of(
  highest(where(unless_all_tabu(pen_improving_vars), penScore > -sapsthresh), measure),
  chance(wp, uniform(all_vars), do(multiplicative, none))
)
def paws_pick(f) = if(tieBreaking == 1, sample(top(f, measure), make), highest(f, measure))
let paws_step = first_of(
  paws_pick(unless_all_tabu(pen_improving_vars)),
  chance(pflat, paws_pick(where(unless_all_tabu(false_vars), penScore == 0)), none),
  do(both(add_weight(1), when(mod(raises, maxinc + 1) == 0, decay_weights(1))), none)
)
let dynamic_step = if(
  weighs,
  case(smoothingScheme, saps_step, paws_step),
  highest(unless_all_tabu(false_vars), measure)
)

# Block B4: the choices of Table 1 among the promising variables.
let listed = allowed(
  if(weighs, if(updateSchemePromList == 3, pen_queued_vars, pen_promising_vars), promising_vars)
)
let list_noise = if(adaptiveProm == 1, adaptive_noise(1 / promPhi, 1 / promTheta), promNovNoise)
def list_rate(fixed) = if(adaptiveProm == 1 and adaptPromWalkProb == 1, 0.1 * list_noise, fixed)
def or_only(rule) = first_of(rule, best(listed, gain))
let list_novelty = or_only(novelty(listed, gain, list_noise))
let list_foreseeing = or_only(novelty_ahead(listed, gain, ahead, list_noise))
let from_list = case(
  selectPromVariable,
  first_of(highest(where(listed, freebie), 0), uniform(listed)),
  best(listed, gain),
  if(weighs, oldest(listed), best(listed, age, seniority)),
  highest(top(top(listed, -loss), -flipCount), 0),
  highest(listed, -vw_cost),
  uniform(listed),
  list_novelty,
  chance(list_rate(promDp), oldest(listed), list_novelty),
  chance(list_rate(promWp), uniform(listed), list_novelty),
  chance(list_rate(promDp), outsider(listed, gain), list_novelty),
  chance(list_rate(promWp), uniform(listed), list_foreseeing)
)

let search = if(
  usePromisingList == 1,
  first_of(from_list, walksat_step),
  if(singleClauseAsNeighbor == 1, walksat_step, dynamic_step)
)
if(performSearchDiversification == 1, diversified(search), search)
