"""Strongly typed genetic programming on DEAP."""
