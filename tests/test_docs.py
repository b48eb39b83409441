"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["README.md", "docs/command-line.md"])
def test_the_python_examples_give_proven_plans(page):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    exec(code, names := {})
    assert names["plan"].residue_proven


def test_every_link_leads_to_a_file():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))]
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_two_rounds_cost_what_the_page_says(run, tmp_path):
    commands = re.findall(r"^xl-cutting (solve .*)", (ROOT / "docs/two-rounds.md").read_text("utf-8"), re.M)
    costs = []
    for command in commands:
        words = [ROOT / word if word.startswith("workbook/") else word for word in command.split()]
        output = [] if "-o" in words else ["-o", tmp_path]
        costs.append([plan["cost"] for plan in run(*words, *output, "--json").results[0]["materials"]])
    assert costs == [[222.5, 83.7, 54.2], [38.5, 0]]
