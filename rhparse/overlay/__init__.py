"""The overlay parser: a top-down search over the grammar's networks."""
