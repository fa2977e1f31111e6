"""Cuts text into words and sentences."""
