"""The largest input accepted. docs/scenarios.md lists these for users."""

FILE_BYTES = 2 * 1024**2
GRAPH_BYTES = 128 * 1024**2
REPLAY_BYTES = 256 * 1024**2
REPLAY_LINE_BYTES = 64 * 1024**2
HELPERS = 500  # files that a player imports from its own folder
NESTING = 16
ALIASES = 100
YAML_VALUES = 100_000
SQUARES = 1_100_000  # width times height, walls included
CELLS = 250_000
RADIUS = 14_000  # steps from the first cell, so that every distance fits 16 bits
EDGES = 500_000
GHOSTS = 32
HYPOTHESES = 64
ZONES = 64
TICKS = 100_000
LEVELS = 99
MAZES = 8  # in one scenario
SOLVED_BYTES = 128_000_000  # a byte for each way to place two pursuers and the evader
JOINT_PATHS = 50_000
GAMES = 10**9
JOBS = 256
WINDOWS_JOBS = 61  # the default's cap there: the most that Python's own pools can wait on
MOVE_SECONDS = 120  # by default, for a user's player in a batch
SEED = 2**64 - 1
