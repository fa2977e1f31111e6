"""Builders of the derived lexicon and the tagger's model."""
