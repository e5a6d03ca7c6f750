# Glucose (Audemard and Simon, 2009 and 2012)
# CDCL with VSIDS, and restarts and clause deletion by LBD.
version 1
param margin = 0.8 in [0.6, 0.95]
param block = 1.4 in [1.05, 3]
param max_decay = 0.95 in [0.8, 0.999]
# Variables of the conflict's level that a better learnt clause implied are bumped twice.
let bump = 1 + (distance == 0 and reason_lbd > 0 and reason_lbd < lbd)
let decay = min(max_decay, 0.8 + 0.01 * floor(conflicts / 5000))
let nearly_done = conflicts > 10000 and recent_lbd > 0 and height > block * mean_height
postpone(cdcl(activity, bump, decay, glucose_restart(margin)), nearly_done)
