version: 2
name: hunt 4
maze: |
  #########################
  #       #       #       #
  #                       #
  #                       #
  #                       #
  #       #       #       #
  ## ######################
  ##    ###################
  #########################
rules: grid
start: [r1c2, r1c6, r5c6, r3c4, r1c10, r5c10, r3c12, r1c14, r5c14, r1c18, r5c18, r3c20, r1c22, r5c22]
pursuer_starts: r7c5
goal: none
evader: prior
hypotheses: [{name: lying low, kind: style, weights: {stay: 5}}]
vision: 0
capture_range: 0
scan_range: 3
tip_rate: 0
max_ticks: 60
