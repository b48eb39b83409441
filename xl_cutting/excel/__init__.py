"""The face in Excel: the ribbon, the worksheet functions and the installer. Only this imports xlwings."""
