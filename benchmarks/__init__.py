"""Measurements of speed, memory and plan quality. Run `python -m benchmarks --help`."""
