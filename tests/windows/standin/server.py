"""Serves the object model as Excel does: its workbook window hands it to whoever asks."""

import ctypes
import re
import time
from contextlib import suppress

import pythoncom
import win32con
import win32event
import win32gui
import winerror
from win32com.server import policy, util
from win32com.server.exception import COMException

from tests.windows.standin.objects import Application, Served
from tests.windows.standin.typelib import DISPIDS, IIDS, NEW_ENUM

_TYPES = pythoncom.LoadTypeLib("C:\\standin.tlb")
_MEMBERS = {dispid: name for name, dispid in DISPIDS.items()}
_WM_GETOBJECT, _OBJID_NATIVEOM = 0x3D, -16
_PATIENCE = 180  # seconds


class _Policy(policy.BasicWrapPolicy):
    """Turns COM's calls into those of a Python object."""

    def _wrap_(self, served):
        super()._wrap_(served)
        self._obj_ = served

    def _GetTypeInfoCount_(self):
        return 1

    def _GetTypeInfo_(self, index, lcid):
        return 0, _TYPES.GetTypeInfoOfGuid(f"{{{IIDS[type(self._obj_)]}}}")

    def _getdispid_(self, name, flags):
        return DISPIDS[name]

    def _invokeex_(self, dispid, lcid, flags, arguments, named, provider):
        if dispid == NEW_ENUM:
            return util.NewEnum(list(map(as_com, self._obj_.items)), iid=pythoncom.IID_IEnumVARIANT)
        arguments = list(map(_as_python, arguments))
        try:
            if flags & (pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF):
                return setattr(self._obj_, _MEMBERS[dispid], arguments[-1])
            member = getattr(self._obj_, _MEMBERS[dispid])
            return (as_com(member(*arguments) if callable(member) else member),)
        except Exception as error:
            raise COMException(repr(error), winerror.DISP_E_BADINDEX) from error


def as_com(value):
    return util.wrap(value, usePolicy=_Policy) if isinstance(value, Served) else value


def _as_python(value):
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return util.unwrap(value)
    return None if value == winerror.DISP_E_PARAMNOTFOUND else value


class Excel:
    """The application and its windows. As in Excel, only an open workbook has a workbook window."""

    def __init__(self):
        self.app = Application()
        self.messages = []  # the texts of the message boxes that were shown
        self._served, self._book_window = as_com(self.app), None
        self.app.hwnd = self._window("XLMAIN")
        self._desk = self._window("XLDESK", self.app.hwnd)
        self.app.on_change = self._follow_the_books

    def close(self):
        for book in list(self.app.books):
            book.Close()
        win32gui.DestroyWindow(self.app.hwnd)
        for name in ("EXCEL7", "XLDESK", "XLMAIN"):
            with suppress(win32gui.error):
                win32gui.UnregisterClass(name, None)

    def come_to_the_front(self):
        win32gui.ShowWindow(self.app.hwnd, win32con.SW_SHOW)
        win32gui.SetForegroundWindow(self.app.hwnd)

    def serve_while(self, condition):
        """Answers calls, and answers each message box with its first button."""
        end = time.monotonic() + _PATIENCE
        while condition():
            assert time.monotonic() < end, "the stand-in has waited too long"
            win32event.MsgWaitForMultipleObjects([], False, 50, win32event.QS_ALLINPUT)
            pythoncom.PumpWaitingMessages()
            self._answer_a_message()

    def _answer_a_message(self):
        with suppress(win32gui.error):
            if (box := win32gui.FindWindow("#32770", "xl-cutting")) and win32gui.IsWindowVisible(box):
                self.messages.append(win32gui.GetWindowText(win32gui.GetDlgItem(box, 0xFFFF)))
                button = win32gui.FindWindowEx(box, 0, "Button", None)
                win32gui.PostMessage(box, win32con.WM_COMMAND, win32gui.GetDlgCtrlID(button), 0)
                while win32gui.IsWindow(box):
                    pythoncom.PumpWaitingMessages()

    def _follow_the_books(self):
        if self.app.books and not self._book_window:
            self._book_window = self._window("EXCEL7", self._desk)
        elif self._book_window and not self.app.books:
            self._book_window = win32gui.DestroyWindow(self._book_window)

    def _window(self, name, parent=0):
        kind = win32gui.WNDCLASS()
        kind.lpszClassName, kind.lpfnWndProc = name, self._receive
        with suppress(win32gui.error):  # it is registered already
            win32gui.RegisterClass(kind)
        return win32gui.CreateWindow(
            name, name, win32con.WS_CHILD * bool(parent), 0, 0, 99, 99, parent, 0, 0, None
        )

    def _receive(self, window, message, wparam, lparam):
        if message != _WM_GETOBJECT or ctypes.c_long(lparam).value != _OBJID_NATIVEOM:
            return win32gui.DefWindowProc(window, message, wparam, lparam)
        # pywin32 gives an interface's address nowhere but in its repr.
        address = int(re.search("obj at (0x[0-9A-Fa-f]+)", repr(self._served))[1], 16)
        hand_over = ctypes.windll.oleacc.LresultFromObject
        hand_over.restype = ctypes.c_ssize_t
        iid = ctypes.create_string_buffer(bytes(memoryview(pythoncom.IID_IDispatch)), 16)
        return hand_over(iid, ctypes.c_size_t(wparam), ctypes.c_void_p(address))
