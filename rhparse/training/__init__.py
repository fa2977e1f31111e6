"""Measuring a grammar: its examples, its suites and treebank scores."""
