"""Telling noisy algorithms apart with few runs."""
