import pytest


@pytest.fixture
def write(tmp_path):
    def write(**lists):
        for name, text in lists.items():
            (path := tmp_path / f"{name.replace('_', '/')}.csv").parent.mkdir(exist_ok=True)
            path.write_text(text.replace(" // ", "\n"))

    return write


@pytest.fixture
def plan(run):
    return lambda *arguments: run("solve", *arguments, "--json").results[0]
