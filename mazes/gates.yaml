version: 2
name: gates
description: Arrows are one-way gates, for the ghosts too. Pass one, and a ghost ahead of you cannot follow back.
maze: |
  #####################
  #o....>.......>....o#
  #.###.#.#####.#.###.#
  #.#.....     .....#.#
  #^#.###.##-##.###.#v#
  #...<   #G G#   <...#
  #.#.###.#####.###.#.#
  #.#.....  P  .....#.#
  #.###.#v#####^#.###.#
  #.........<.........#
  #####################
levels: 1
