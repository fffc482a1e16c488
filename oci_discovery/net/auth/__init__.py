"""Answers a 401: finds the user's login for the host, and trades it for a token if asked to."""
