"""The rule language: its syntax, its checks and its compiler."""
