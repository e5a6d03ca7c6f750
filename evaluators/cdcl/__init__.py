"""Turning a CDCL tree into a kernel, and running it."""
