"""A stand-in for Excel for Windows, which xlwings' own Windows engine can drive over COM.

It shows the plumbing, and not what Excel itself does: it behaves as we believe that Excel does.

objects.py    Excel's object model, as far as we use it, over openpyxl
typelib.py    its type library, without which pywin32 cannot pass arguments by name
server.py     serves it as Excel does, through a window
macros.py     what the add-in's VBA does: start Python through cmd.exe, and call functions through the DLL
__main__.py   the stand-in as a program, which loads what is in XLSTART
"""
