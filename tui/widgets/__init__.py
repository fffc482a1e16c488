"""Building blocks. All of them draw styled lines, and none parses markup."""
