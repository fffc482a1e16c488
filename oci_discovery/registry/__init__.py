"""Registries: the reference grammar and the reading half of the distribution API."""
