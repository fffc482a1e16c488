"""The explorer: a Textual view of trails. It resolves, fetches and judges nothing itself."""
