"""Proposes rules from wrong parses: it mines candidates, and keeps those that survive parsing again."""
