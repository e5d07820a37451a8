"""Measures exactobs beside its peers: `python -m benchmarks --help`."""
