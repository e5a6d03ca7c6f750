"""How better algorithms are found: variation, racing, configuration and the run store."""
