"""Set up a private environment in .venv, and then solve the paper's example or run the tests.

python run.py          solve the example
python run.py test     run the tests; any further arguments go to pytest
"""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SCRIPTS = HERE / ".venv" / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = SCRIPTS / ("python.exe" if sys.platform == "win32" else "python")


def call(*command: object) -> None:
    if status := subprocess.call([str(part) for part in command], cwd=HERE):
        sys.exit(status)


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("xl-cutting needs Python 3.11 or later: https://www.python.org/downloads/")
    testing = arguments[:1] == ["test"]
    if arguments and not testing:
        sys.exit(__doc__)
    print("Setting up .venv. The first time takes a minute.", flush=True)
    if not PYTHON.exists():
        call(sys.executable, "-m", "venv", HERE / ".venv")
    call(
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--constraint",
        "requirements.lock",
        "-e",
        ".[dev]" if testing else ".",
    )
    if testing:
        call(PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments[1:])
    else:
        call(PYTHON, "-m", "xl_cutting", "solve", Path("workbook", "paper-example-1.xlsx"))
        print(f"The command is now at {SCRIPTS / 'xl-cutting'}")


if __name__ == "__main__":
    main(sys.argv[1:])
