"""How well an algorithm does: formulas, kernels, parallel runs and statistics."""
