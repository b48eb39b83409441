"""Bytes in, rows of cells out: one module for each kind of file."""
