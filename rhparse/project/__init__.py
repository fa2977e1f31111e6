"""A project's folders of rules, laid over the built-in English, and its tests in Python."""
