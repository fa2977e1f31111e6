"""Searches parses for dependency patterns, and for the places where a rule took effect."""
