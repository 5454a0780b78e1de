version: 2
name: smuggler
description: A smuggler crosses the town to one of two coves. An arrest in the town costs 30.
maze: |
  #########################
  #     #         #       #
  # ### # ### ### # ### # #
  #   #               # # #
  ### # ## ## ## ## #     #
  #                   ### #
  # ### ## ## ## ## #     #
  #                   # # #
  # # ### ## ## ## ## # # #
  # #                     #
  #   ### # ### ### # ### #
  ### #   #       #       #
  #   # ### ## ## ### # ###
  # #                 #   #
  # ### ### ## ## ### ### #
  #       #       #       #
  #########################
rules: grid
start: r9c23
pursuer_starts: [r7c1, r9c1]
evader: prior
goal: r1c1
prior_goals: [r1c1, r15c1]
prior_drifts: [0.6, 0.9]
scan_range: 3
dash_notice: 0.5
zones:
  - {name: town, cells: "r3c5:r13c19", price: 30}
