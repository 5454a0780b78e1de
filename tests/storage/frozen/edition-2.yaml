maze: rings
edition: 2
ghosts: tts:hedge=1
max_ticks: 9
