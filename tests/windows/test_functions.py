"""The worksheet functions, through xlwings' DLL and its COM server."""

import pytest

from tests.books import EXAMPLE_1, LIST, workbook

CONSTANTS = tuple((float(length), float(quantity)) for length, quantity in EXAMPLE_1)
SPILL = -2146826243


def test_ranges_constants_and_errors(addin, opened):
    sheet = opened(workbook(List=[*LIST, (500, "#CALC!")]))["List"]
    assert addin.call("CUT_BARS", sheet.Range("A1:B5"), 1900.0) == 8
    assert addin.call("CUT_RESIDUE", CONSTANTS, 1900.0, sheet.Range("Z9")) == 1125
    assert addin.call("CUT_BARS", (330.0, 9.0), 1900.0) == 2
    assert addin.call("CUT_PLAN", sheet.Range("A2:B5"), 1900.0)[-1] == (1900, 0, 1, 0, 1, 1, 1125)
    assert "row 6: the quantity is the error #CALC!" in addin.call("CUT_BARS", sheet.Range("A1:B6"), 1900.0)
    assert "the error #SPILL!" in addin.call("CUT_BARS", CONSTANTS, 1900.0, SPILL)


@pytest.mark.parametrize("module", ["xl_cutting", "highspy"])
def test_no_file_in_excels_current_folder_is_run(addin, opened, tmp_path, monkeypatch, module):
    opened(workbook(List=LIST))
    (tmp_path / f"{module}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    monkeypatch.chdir(tmp_path)
    try:
        assert addin.call("CUT_BARS", CONSTANTS, 1900.0) == 8
    finally:
        assert not (tmp_path / "ran").exists()


def test_a_server_that_cannot_start_is_reported_and_not_waited_for(addin, opened, tmp_path, monkeypatch):
    from tests.windows.standin.macros import ServerError

    opened(workbook(List=LIST))
    (tmp_path / "pywintypes.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(ServerError, match="process exited before"):
        addin.call("CUT_BARS", CONSTANTS, 1900.0)
