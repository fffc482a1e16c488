"""Finds the ref engines for a name: in local XDG files, and at well-known URIs."""
