# expGlucose (Chowdhury, Müller and You, 2018)
# Glucose with expVSIDS: random walks add to the activities. p_exp = 0 gives `glucose`.
version 1
param nW = 5 in [1, 20], integer
param lW = 5 in [1, 10], integer
param theta_stop = 0.7 in [0.05, 0.95]
param p_exp = 0.02 in [0, 0.06]
param omega = 0.9 in [0.1, 1]
param margin = 0.8 in [0.6, 0.95]
param block = 1.4 in [1.05, 3]
param max_decay = 0.95 in [0.8, 0.999]
# Variables of the conflict's level that a better learnt clause implied are bumped twice.
let bump = 1 + (distance == 0 and reason_lbd > 0 and reason_lbd < lbd)
let decay = min(max_decay, 0.8 + 0.01 * floor(conflicts / 5000))
let nearly_done = conflicts > 10000 and recent_lbd > 0 and height > block * mean_height
def vsids(key) = postpone(cdcl(key, bump, decay, glucose_restart(margin)), nearly_done)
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
if(p_exp > 0, exploring(vsids(activity + exploration)), vsids(activity))
