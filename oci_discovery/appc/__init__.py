"""App Container discovery: names, meta tags, ACI archives and their signatures."""
