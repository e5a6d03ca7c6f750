# expMC_LRB_VSIDS_Switch (Chowdhury, Müller and You, 2018)
# MapleCOMSPS_LRB with expVSIDS in place of VSIDS. p_exp = 0 gives `maple-lrb`.
version 1
param nW = 5 in [1, 20], integer
param lW = 5 in [1, 10], integer
param theta_stop = 0.7 in [0.05, 0.95]
param p_exp = 0.02 in [0, 0.06]
param omega = 0.9 in [0.1, 1]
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
let merit = (10 * walk_conflicts + 40 * walk_glues) / walk_steps + if(walk_lbd > 0, 3 / walk_lbd, 0)
def exploring(solver) = adapt(
  explore(
    solver,
    adapted(nW, 1, 20),
    adapted(lW, 1, 10),
    adapted(theta_stop, 0.05, 0.95),
    adapted(p_exp, 0.01, 0.06),
    omega ^ distance / lbd
  ),
  merit
)
let exp_vsids = if(p_exp > 0, exploring(vsids(activity + exploration)), vsids(activity))
let round = log(1 + (conflicts - warmup) * (growth - 1) / first_round) / log(growth)
let lrb_turn = conflicts >= warmup and mod(round, 1) < lrb_share
tiered(switch(lrb_turn, lrb, exp_vsids))
