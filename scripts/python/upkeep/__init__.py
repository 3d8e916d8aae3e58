"""What keeps the golden streams themselves in order: making them, and measuring how much they test."""
