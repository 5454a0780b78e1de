version: 2
name: tag
description: The benchmark of Pineau, Gordon and Thrun (2003).
maze: |
  ############
  ######   ###
  ######   ###
  ######   ###
  #          #
  #          #
  ############
goal: none
pursuers: 1
pursuer_starts: anywhere
start: anywhere
vision: 0
capture_range: 0
swap_captures: no
tip_rate: 0
evader: dodger
hypotheses: [dodger]
