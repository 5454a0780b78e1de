version: 2
name: hunt 5
maze: |
  #########################
  #                       #
  ### ################### #
  ### ################### #
  ###    ################ #
  ### ################### #
  ### ################### #
  ### ################### #
  #                       #
  #########################
rules: grid
start: [r4c23, r5c23]
pursuer_starts: r4c6
evader: prior
goal: r1c1
hypotheses:
  - {name: going to A, kind: drift, goal: r1c1, drift: 0.9}
  - {name: going to B, kind: drift, goal: r8c1, drift: 0.9}
vision: 1
tip_rate: 0
sensors:
  - {name: north 1, regions: [r1c19], detect: 0.85, false_alarm: 0.02}
  - {name: north 2, regions: [r1c14], detect: 0.85, false_alarm: 0.02}
  - {name: south 1, regions: [r8c19], detect: 0.85, false_alarm: 0.02}
  - {name: south 2, regions: [r8c14], detect: 0.85, false_alarm: 0.02}
