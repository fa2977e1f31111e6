"""The readings that a word form can have."""
