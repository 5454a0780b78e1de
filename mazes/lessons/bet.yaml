version: 2
maze: |
  #########################
  #                  G    #
  ### ################# ###
  ###          ######## ###
  ############ #####.   ###
  ###          ######## ###
  ### ################# ###
  ###     ....   P      ###
  #########################
rules: paper
goal: [r1c1, r1c23]
capture_range: 0
ghost_speed: 0.7
vision: 2
hypotheses:
  - {name: going to A, kind: drift, goal: r1c1, drift: 0.7}
  - {name: going to B, kind: drift, goal: r1c23, drift: 0.7, weight: 12}
