"""What each row of a table is: a piece, a total, a note, a slip, or a part of another table."""
