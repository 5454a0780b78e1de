version: 2
name: hunt 1
maze: |
  #########################
  #         #     #       #
  # ### ### # ### # ### # #
  #   #                 # #
  ### # ### ##### ### # # #
  #                   #   #
  # ### ### ##### ### ### #
  #       #       #       #
  ##### ### ##### # ##### #
  #####     #####         #
  #########################
rules: grid
start: r5c23
pursuer_starts: r9c5
goal: r1c1
prior_goals: [r1c1]
prior_drifts: [0.75]
tip_rate: 0
