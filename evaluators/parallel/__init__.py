"""Runs in bulk: jobs, and the pool of workers that does them."""
