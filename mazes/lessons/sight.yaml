version: 2
maze: |
  #############
  #P    G    .#
  # #### #### #
  # #### #### #
  #     G     #
  # #### #### #
  # #### #### #
  # #### #### #
  #           #
  #############
ghost_speed: 0
vision: 2
trick_points: 0
hypotheses: [forager]
