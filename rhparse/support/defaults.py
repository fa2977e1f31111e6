"""The defaults of options. This module imports nothing, so that `--help` can show them at once."""

DEFAULT_PRUNE = "safe"
DEFAULT_ROBUST = "retag,stitch"
DEFAULT_MAX_STEPS = 1_000_000
DEFAULT_CANDIDATES = 80
DEFAULT_PORT = 8642
