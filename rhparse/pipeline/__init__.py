"""Takes a sentence through the stages. A `Pipeline` is loaded once; each `Run` gives an `Analysis`."""
