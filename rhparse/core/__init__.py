"""The run-time data and the condition machine that every stage shares."""
