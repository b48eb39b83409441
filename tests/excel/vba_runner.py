"""Runs the built add-in's VBA in an interpreter, up to the command line that it hands to Windows."""

import re
from functools import cache

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

WINDOWS_PYTHON = "C:\\Users\\Zoë O'Neil\\AppData\\Local\\xl-cutting\\Scripts\\python.exe"

# What reaches outside VBA is stood in for: the shell, the disk and the random numbers.
_STAND_INS = """
Public CommandLine As String
Public CancelKey As Long
Function Shell32(command As String, style As Integer, wait As Boolean) As Long
    CommandLine = command
End Function
Function LastCommand() As String
    LastCommand = CommandLine
End Function
Function FileExists(ByVal FileSpec As String) As Boolean
    FileExists = True
End Function
Function CreateGUID() As String
    CreateGUID = "guid"
End Function
Function Environment(name As String) As String
    Environment = "C:\\" & name
End Function
"""
_PATCHES = {
    "WScript.Run(": "Shell32(",
    "Environ(": "Environment(",
    "Application.Hwnd": "4242",
    "Application.Path": '"C:\\Office"',
    "Kill LOG_FILE": "",
    "Application.EnableCancelKey =": "CancelKey =",
}


@cache
def modules(addin):
    with ExcelFile(addin) as file:
        return {name: file.get_module(name).replace("\r\n", "\n") for name in file.module_names()}


def patched(code, caller='"ribbon"'):
    for old, new in (_PATCHES | {"Application.Caller": caller}).items():
        code = code.replace(old, new)
    return code


def excel_with(addin, caller='"ribbon"'):
    excel = ExcelApplication()
    excel.add_workbook()
    code = re.sub(
        r"^(Public )?Function (FileExists|CreateGUID)\(.*?^End Function\n",
        "",
        modules(addin)["xlwings"],
        flags=re.M | re.S,
    )
    code = re.sub(
        r"^( *#.*?) *'.*", r"\1", code, flags=re.M
    )  # the interpreter takes no comment after a directive
    excel.add_module(patched(code, caller), name="xlwings")
    excel.add_module(_STAND_INS, name="StandIns")
    for name in ("CuttingRibbon", "CuttingConfig", "CuttingFunctions"):
        excel.add_module(patched(modules(addin)[name], caller), name=name)
    return excel


@cache
def command_line(addin, macro):
    excel = excel_with(addin)
    excel.run(macro)
    return excel.run("LastCommand")


def python_call(addin, macro):
    return re.search(r' -c "(.*)" +--wb=', command_line(addin, macro))[1].replace('\\"', '"')


@cache
def server_command(addin):
    return excel_with(addin).run("XLPyCommand")
