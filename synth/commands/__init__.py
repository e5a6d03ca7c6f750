"""One module a command: `configure(parser)` declares its flags and `run(arguments)` does it."""
