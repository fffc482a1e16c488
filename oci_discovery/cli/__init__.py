"""The `oci-discovery` command: one module per subcommand."""
