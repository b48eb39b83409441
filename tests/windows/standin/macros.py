"""The add-in at work. Its real VBA gives the command lines, and these are run as that VBA would run them."""

import ctypes
import os
import re
import subprocess
import sys
from importlib.metadata import version
from itertools import count
from pathlib import Path

import openpyxl
import pythoncom

from tests.excel import vba_runner
from tests.windows.standin.objects import Workbook
from tests.windows.standin.server import as_com

_START, _STOP = 1, -1  # what the DLL is to do with the function server
_NUMBERS = count()


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


class ServerError(Exception):
    pass


class AddIn:
    def __init__(self, excel, path):
        self.excel, self.path, self.book = excel, path, Workbook(path.name, openpyxl.Workbook())
        excel.app.addins.append(self.book)
        excel.app.run = lambda _, macro: self.press(macro)
        excel.app.calculate = self._calculate
        self._server, self._own = None, " " * next(_NUMBERS)  # the DLL knows a server by its command line

    def _in_this_excel(self, command):
        command = re.sub(r"C:\\(Temp|SystemRoot)\b", lambda name: os.environ[name[1]], command)
        command = re.sub(r'--wb="[^"]*"', f'--wb="{self.path.name}"', command)
        return command.replace('--hwnd="4242"', f'--hwnd="{self.excel.app.hwnd}"')

    def press(self, macro):
        """As WScript.Shell's Run does: in a hidden console, and waiting. Returns the messages shown."""
        command, shown = (
            self._in_this_excel(vba_runner.command_line(self.path, macro)),
            len(self.excel.messages),
        )
        hidden = subprocess.STARTUPINFO(dwFlags=subprocess.STARTF_USESHOWWINDOW, wShowWindow=0)
        child = subprocess.Popen(command, creationflags=subprocess.CREATE_NEW_CONSOLE, startupinfo=hidden)
        self.excel.serve_while(lambda: child.poll() is None)
        log = Path(re.search(r'2> "(.*)"', command)[1])
        assert child.returncode == 0, log.read_text(errors="replace")
        return "\n".join(self.excel.messages[shown:])

    def call(self, function, demand, stock, kerf=pythoncom.ArgNotFound):
        """As a cell does. An argument is a Range or a plain value."""
        self._server = self._server or pythoncom.ObjectFromAddress(
            self._activate(_START), pythoncom.IID_IDispatch
        )
        arguments = [as_com(argument) for argument in (demand, stock, kerf)]
        caller = self.excel.app.active.active.Range("Z1")
        call = ("xl_cutting.excel.functions", function, arguments, as_com(self.book), as_com(caller))
        return self._server.Invoke(
            self._server.GetIDsOfNames("CallUDF"), 0, pythoncom.DISPATCH_METHOD, True, *call
        )

    def stop_the_server(self):
        if self._server:
            self._server = None
            self._activate(_STOP)

    def _activate(self, mode):
        dll = ctypes.WinDLL(str(Path(sys.executable).with_name(f"xlwings64-{version('xlwings')}.dll")))
        command, result = self._in_this_excel(vba_runner.server_command(self.path)) + self._own, _Variant()
        if dll.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), mode):
            raise ServerError(ctypes.wstring_at(result.pointer))
        return result.pointer

    def _calculate(self, sheet, formula):
        """Only formulas such as =CUT_BARS(A1:B5,1900)."""
        function, cells, stock = re.fullmatch(r"=(\w+)\((\w+:\w+),(\d+)\)", formula).groups()
        return self.call(function, sheet.Range(cells), float(stock))
