"""The record of a resolution: its events, the tree they form, and what can be said about it."""
