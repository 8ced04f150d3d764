"""Final settlement: the strain of every depth, added up."""
