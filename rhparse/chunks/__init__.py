"""Corrects tags by rule, and joins words into a lattice of chunks."""
