"""rhparse as a component of a spaCy pipeline."""
