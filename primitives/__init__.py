"""What an algorithm is: typed trees, the primitive tables, text, and the catalogue."""
