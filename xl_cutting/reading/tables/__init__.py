"""Where on a sheet the table is, and what each of its columns and rows is."""
