"""What the Browse tab lists, and what Enter does to each kind of row."""
