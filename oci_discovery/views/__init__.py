"""What a trail looks like, as styled lines that the command line and the explorer both draw."""
