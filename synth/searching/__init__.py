"""What `evolve` and `tune` share: the run folder, the test phase and the result."""
