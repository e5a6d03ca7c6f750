"""From kernel code in the Python subset to numba, LLVM and C."""
