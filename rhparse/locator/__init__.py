"""Facts about each position, for the networks and the tests to read."""
