"""Chooses among each word's readings."""
