"""Local-search kernels: a plan for each tree, run as generated code or by the interpreter."""
