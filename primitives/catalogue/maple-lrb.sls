# MapleCOMSPS_LRB (Liang, Oh, Ganesh, Czarnecki and Poupart, 2016)
# CDCL with VSIDS for `warmup` conflicts, then with LRB and VSIDS in rounds that grow.
version 1
param warmup = 10000 in [0, 100000], integer
param first_round = 300 in [30, 30000], log, integer
param growth = 1.1 in [1.01, 2]
param lrb_share = 0.333 in [0, 1]
param margin = 0.8 in [0.6, 0.95]
param max_decay = 0.95 in [0.8, 0.999]
param unit = 100 in [10, 1000], log, integer
param min_step = 0.06 in [0.01, 0.4], log
# Variables near the level that the search jumps back to are bumped three times as much.
let bump = 0.5 + (distance <= jump + 1)
let decay = min(max_decay, 0.8 + 0.01 * floor(conflicts / 5000))
def vsids(key) = cdcl(key, bump, decay, glucose_restart(margin))
let lrb = reward(
  cdcl(learning_rate, 0, 0.95, luby_restart(unit)),
  max(min_step, 0.4 - 0.000001 * conflicts)
)
def tiered(solver) = forget(solver, 15000, 3, 6, 0)
let round = log(1 + (conflicts - warmup) * (growth - 1) / first_round) / log(growth)
let lrb_turn = conflicts >= warmup and mod(round, 1) < lrb_share
tiered(switch(lrb_turn, lrb, vsids(activity)))
