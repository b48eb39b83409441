import pytest

from tests.books import saved, workbook
from xl_cutting.model import InputError
from xl_cutting.reading import Options, open_sheets, read_order


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a CSV file, rows or a workbook as .xlsx, or a path. " // " ends a line."""

    def read(content, bars=("6000",), name="list.csv", **options):
        if isinstance(content, str | bytes):
            path = tmp_path / name
            path.write_bytes(content.replace(" // ", "\n").encode() if isinstance(content, str) else content)
        elif isinstance(content, list):
            path = saved(workbook(List=content), tmp_path / "list.xlsx")
        else:
            path = saved(content, tmp_path / "list.xlsx") if hasattr(content, "save") else content
        return read_order(
            open_sheets(path), Options(options if hasattr(content, "save") else {"kerf": "0"} | options, bars)
        )

    return read


@pytest.fixture
def pieces(read):
    return lambda *given, **options: [(p.length, p.quantity) for p in read(*given, **options).pieces]


@pytest.fixture
def refusal(read):
    def refusal(*given, **options):
        with pytest.raises(InputError) as caught:
            read(*given, **options)
        return str(caught.value)

    return refusal


@pytest.fixture
def questions(read):
    """The choices for each option that is asked about."""

    def questions(*given, **options):
        with pytest.raises(InputError) as caught:
            read(*given, **options)
        asked = [problem.question.to_dict() for problem in caught.value.questions]
        return {question["option"]: question["choices"] for question in asked}

    return questions
