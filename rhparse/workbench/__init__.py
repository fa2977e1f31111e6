"""The browser page for manual training, and its server."""
