version: 2
name: hunt 4
maze: |
  #########################
  #   #                   #
  #                       #
  #                       #
  #                       #
  #                       #
  #   #                   #
  ######### ###############
  #########     ###########
  #########################
rules: grid
start: r3c23
pursuer_starts: r8c13
goal: r3c1
prior_goals: [r3c1]
prior_drifts: [0.7]
drift: 0.7
vision: 0
capture_range: 0
scan_range: 3
tip_rate: 0
