"""Runs tagger models of format 1, which are two greedy perceptrons. Nothing builds them any more."""
