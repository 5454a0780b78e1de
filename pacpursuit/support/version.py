"""The version of the program. File formats and the rules have their own.

Raise it whenever seeded results change: batch files record it with each game.
"""

VERSION = "0.6.0"
