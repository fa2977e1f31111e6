"""Readers that turn files and strings into sentences of words."""
