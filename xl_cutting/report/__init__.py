"""A plan in, sheets out. One renderer serves the command line and the live workbook."""
