"""Estimates, for each word, the chance that its head or relation is wrong."""
