"""The running process: its cores, signals, streams and import path."""
