"""The shallow parser: tokens, readings, tags and chunks."""
