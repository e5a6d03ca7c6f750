# swcca, tuned by synth tune
# threshold=162, rho=0.411, q_sparse=0.00121, q_dense=0.756
# --time 600 --seed 0 --jobs 1 on an AMD EPYC: 477 candidates, 13,896 runs
version 1
first_of(
  best(where(pen_improving_vars, confChanged), penScore),
  best(where(pen_improving_vars, penScore > floor(mean_weight)), penScore),
  do(
    both(
      add_weight(1),
      when(
        floor(mean_weight) > 162,
        both(
          rescale_weights(0.411),
          lift_weights(floor(163 * if(clauses / variables <= 15, 0.00121, 0.756))),
          floor_weights
        )
      )
    ),
    oldest(clause)
  )
)
