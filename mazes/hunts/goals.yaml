version: 2
name: hunt 3
maze: |
  #########################
  #                       #
  ### ####### ### ##### ###
  ### ####### ### ##### ###
  ### ################# ###
  ### ################# ###
  ###                   ###
  ####### ######### #######
  #######           #######
  #########################
rules: grid
start: r8c12
pursuer_starts: [r3c11, r3c15]
goal: [r1c1, r1c23]
evader: shrewd
hypotheses:
  - {name: going to A, kind: drift, goal: r1c1, drift: 0.8}
  - {name: going to B, kind: drift, goal: r1c23, drift: 0.8}
tip_rate: 0.5
max_ticks: 60
