"""The version of the program. File formats and the rules have their own."""

VERSION = "0.1.0"
