"""What one cell says: its value, the number or length that is written in it, and its words."""
