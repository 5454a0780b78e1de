version: 1
name: yard
maze: |
  #########
  #X  #   #
  # # # # #
  #      P#
  #########
prior_start: anywhere
start: r3c7
vision: 1
prior_goals: [r1c1, r1c7]
