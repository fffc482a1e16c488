"""Bundled publishers on loopback, reached through the same code as any other host."""
