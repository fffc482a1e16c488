"""The one HTTP client: limits, redirects, TLS, proxies, authentication, redaction and tracing."""
