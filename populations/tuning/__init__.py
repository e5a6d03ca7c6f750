"""Tuning the parameters of one algorithm: its space, PCS files and FocusedILS."""
