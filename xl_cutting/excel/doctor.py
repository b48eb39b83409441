"""Checks of an installation, each with its remedy."""

import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from xl_cutting import solve
from xl_cutting.excel.installing import Machine, in_code_page
from xl_cutting.model.names import RESIDUES
from xl_cutting.report import saving, workbooks
from xl_cutting.report.examples import PAPER_1

_PACKAGES = (
    "numpy",
    "highspy",
    "pulp",
    "openpyxl",
    "pandas",
    "chardet",
    "platformdirs",
    "defusedxml",
    "python_calamine",
    "xlrd",
    "xlwings",
)
_REINSTALL = "Close Excel, and run install.ps1 again (or install the package again with pip)."
_EXPECTED = (8, 1125)  # bars and R of the paper's example 1
_PATIENCE = 60  # seconds; on macOS the macro returns before Python is done


class CheckError(Exception):
    pass


@dataclass(frozen=True)
class Finding:
    subject: str
    text: str
    remedy: str | None = None

    @property
    def failed(self) -> bool:
        return self.remedy is not None

    def __str__(self) -> str:
        return (
            f"FAIL  {self.subject}: {self.text}\n      {self.remedy}"
            if self.failed
            else f"ok    {self.subject}: {self.text}"
        )


def examine(machine: Machine) -> Iterator[Finding]:
    checks: list[tuple[str, Callable[[Machine], str], str]] = [
        (
            "Python",
            _interpreter,
            "Install the 64-bit (x64) Python 3.11 or later from python.org, and run install.ps1 again.",
        ),
        ("Packages", _packages, _REINSTALL),
        ("Solver", _solver, _REINSTALL),
        (
            "CBC",
            _cbc,
            "Let PuLP's cbc through your antivirus, or on an Apple chip install Rosetta. "
            "Until then, method paper uses HiGHS.",
        ),
    ]
    if machine.startup and not machine.scripts:
        checks.append(
            (
                "Path",
                _path,
                "Copy the project to a folder such as C:\\xl-cutting, and follow docs/troubleshooting.md.",
            )
        )
        checks.append(
            ("DLLs", _dlls, f"An antivirus may have removed them: restore them there. Else: {_REINSTALL}")
        )
    if machine.startup:
        checks.append(("Add-in", _addin, "Close Excel, and run: xl-cutting addin install"))
    findings = []
    for check in checks:
        findings.append(_run(machine, *check))
        yield findings[-1]
    if not _has_excel():
        yield Finding("Excel", "not on this computer, so the add-in was not tried")
    elif not any(finding.failed for finding in findings if finding.subject != "CBC"):
        remedy = (
            'Close Excel and try again. If it still fails, see "docs/troubleshooting.md": '
            "a policy may block add-ins or child processes."
        )
        yield _run(machine, "Excel", _excel, remedy)


def _run(machine: Machine, subject: str, check: Callable[[Machine], str], remedy: str) -> Finding:
    try:
        return Finding(subject, check(machine))
    except Exception as error:  # whatever breaks a check is the finding
        return Finding(subject, str(error) or type(error).__name__, remedy)


def _interpreter(machine: Machine) -> str:
    if sys.platform == "win32" and sysconfig.get_platform() != "win-amd64":
        raise CheckError(
            f"this is a {sysconfig.get_platform()} Python, and xlwings has its DLLs for x64 only"
        )
    return f"{sys.version.split()[0]}, {machine.interpreter}"


def _packages(_: Machine) -> str:
    for name in _PACKAGES:
        import_module(name)
    return f"xl-cutting {version('xl-cutting')}, xlwings {version('xlwings')} and the others load"


def _solver(_: Machine) -> str:
    plan = solve(PAPER_1.pieces, PAPER_1.stock)
    _expect((plan.bars, plan.longest_residue), _EXPECTED)
    return "the paper's example gives 8 bars and R = 1125"


def _cbc(_: Machine) -> str:
    from xl_cutting.solver.cbc import self_test

    if not self_test():
        raise CheckError("it gave a wrong answer to a tiny model")
    return "it runs"


def _path(machine: Machine) -> str:
    if not in_code_page(machine.interpreter):
        raise CheckError(
            f"{machine.interpreter} has letters that Excel's macros cannot open on this computer"
        )
    return "Excel's macros can open the interpreter"


def _dlls(machine: Machine) -> str:
    folders = (machine.interpreter.parent, machine.interpreter.parent.parent)
    for name in (f"xlwings{bits}-{version('xlwings')}.dll" for bits in (32, 64)):
        if not any((folder / name).exists() for folder in folders):
            raise CheckError(
                f"{name}, which the worksheet functions need, is not in {folders[0]} or the folder above"
            )
    return "xlwings' DLLs are beside the interpreter"


def _addin(machine: Machine) -> str:
    if not machine.addin.exists():
        raise CheckError(f"it is not installed in {machine.addin.parent}")
    if machine.addin.read_bytes() != machine.build():
        raise CheckError(
            f"{machine.addin} is configured for another Python or another version, or is damaged"
        )
    if machine.script and not machine.script.exists():
        raise CheckError(f"{machine.script}, through which Excel starts Python, is missing")
    return f"{machine.addin} is configured for this Python"


def _has_excel() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID").Close()
        except OSError:
            return False
        return True
    return Path("/Applications/Microsoft Excel.app").exists()


def _excel(machine: Machine) -> str:
    import xlwings

    if machine.scripts and len(xlwings.apps):  # there the macro would act on whichever Excel is in front
        raise CheckError("Excel is running, so the add-in was not tried")
    # Visible, so that a dialog can be seen and answered.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, xlwings.App(visible=True) as app:
        return try_addin(app, machine, Path(folder))


def try_addin(app: Any, machine: Machine, folder: Path) -> str:
    """Solve the paper's example through the add-in's own macro and functions."""
    saving.save(workbooks.template(), folder / "doctor.xlsx")
    if not machine.scripts:  # on Windows, an Excel that a program starts loads no add-ins
        app.books.open(machine.addin)
    book = app.books.open(folder / "doctor.xlsx")
    app.macro(f"'{machine.addin.name}'!CuttingSolve")()
    end = time.monotonic() + _PATIENCE
    while RESIDUES not in book.sheet_names:
        if time.monotonic() > end:
            raise CheckError("the Solve button made no plan")
        time.sleep(0.5)
    _expect(_EXPECTED[1] in [cell for row in book.sheets[RESIDUES].used_range.value for cell in row], True)
    if machine.scripts:
        return "the Solve button gives R = 1125"
    cells = book.sheets[0].range("G1:H1")
    cells.formula = [["=CUT_BARS(A1:B5,1900)", "=CUT_RESIDUE(A1:B5,1900)"]]
    app.calculate()
    _expect(tuple(cells.value), _EXPECTED)
    return "the Solve button and the worksheet functions give 8 bars and R = 1125"


def _expect(seen: object, expected: object) -> None:
    if seen != expected:
        raise CheckError(f"the paper's example gave {seen}, not {expected}")
