"""The face in Excel: the ribbon, the worksheet functions and their installation. Only this imports xlwings."""
