"""As EXCEL.EXE /x FILE. With STANDIN_BLOCKS_ADDINS set, its trust settings keep add-ins out."""

import os
import sys
from pathlib import Path

from tests.windows.standin.macros import AddIn
from tests.windows.standin.server import Excel

excel = Excel()
startup = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART")
addins = (
    [] if os.environ.get("STANDIN_BLOCKS_ADDINS") else [AddIn(excel, path) for path in startup.glob("*.xlam")]
)
excel.app.Workbooks.Open(sys.argv[-1])
excel.serve_while(lambda: excel.app.running)
for addin in addins:
    addin.stop_the_server()
excel.close()
