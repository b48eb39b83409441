"""Labels as a PDF: `texts` says what each holds, `fonts` finds type for it, and `pages` sets it."""
