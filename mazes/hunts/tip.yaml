version: 2
name: hunt 2
maze: |
  #########################
  #                       #
  #### ####### ####### ####
  #### ####### ####### ####
  #### ############### ####
  #### ############### ####
  ####      #####      ####
  ######### ##### #########
  ####      #####      ####
  #### ############### ####
  ####                 ####
  #########################
rules: grid
start: r10c12
pursuer_starts: r3c12
evader: prior
goal: r1c1
hypotheses:
  - {name: going to A, kind: drift, goal: r1c1, drift: 0.9}
  - {name: going to B, kind: drift, goal: r1c23, drift: 0.9}
tip_rate: 0.5
tip_delay: 5
