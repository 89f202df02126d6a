"""Ways to divide a network's nodes into blocks."""
