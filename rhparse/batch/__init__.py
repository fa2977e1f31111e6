"""Parsing many files: as a stream, in several processes, or on a cluster."""
