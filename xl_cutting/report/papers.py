"""The files that may go with a plan: its labels, and its Cut list as CSV."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from xl_cutting.model import InputError, InputWarning, Outcome
from xl_cutting.model.language import speaking
from xl_cutting.model.names import CUTS_SUFFIX, LABELS_SUFFIX, PLAN_SUFFIX
from xl_cutting.model.printing import Printing, label_format
from xl_cutting.report.cut_list import About, CutList, as_csv
from xl_cutting.report.ruler import Ruler
from xl_cutting.report.saving import check_writable, write_atomically


def beside(plan: Path, suffix: str) -> Path:
    name = plan.name[: -len(PLAN_SUFFIX)] if plan.name.lower().endswith(PLAN_SUFFIX) else plan.stem
    return plan.with_name(name + suffix)


def labels_pdf(
    headers: Sequence[object], rows: Iterable[Sequence[object]], about: About, printing: Printing
) -> tuple[bytes, list[str]]:
    """With what the user must be told. Raises InputError."""
    from xl_cutting.report.labels.pages import printed
    from xl_cutting.report.labels.texts import labels_of

    paper = label_format(printing.labels or ("Letter" if about.ruler.unit in ("in", "ft") else "A4"))
    with speaking(about.language):
        labels = labels_of(headers, rows, about)
    if not labels:
        raise InputError("nothing is cut, so there are no labels.")
    done = printed(labels, paper, printing.first_label, about.job)
    lacking = (
        f'no font on this computer has the letters "{done.missing[:20]}", so the labels show "?" for them. '
        "Install one that has them, such as Noto Sans for that script."
    )
    shortened = [
        f'labels of {paper.name} have no room for some texts, such as "{text[:100]}", which reads "{short}". '
        "Their bar and cut numbers lead to the Cut list. For the whole text, choose larger labels."
        for text, short in islice(done.shortened.items(), 1)
    ]
    return done.pdf, [lacking] * bool(done.missing) + shortened


def labels_for(outcome: Outcome, printing: Printing) -> tuple[bytes, list[str]]:
    with speaking(printing.language):
        table = CutList(outcome, Ruler.of(outcome.order))
        return labels_pdf(table.headers, table.rows(), table.about, printing)


def csv_for(outcome: Outcome) -> bytes:
    with speaking(outcome.order.printing.language):
        table = CutList(outcome, Ruler.of(outcome.order))
        return as_csv(chain([table.headers], table.rows()))


@dataclass
class Papers:
    """Made before the plan is saved, so that its Summary has their warnings."""

    files: dict[str, tuple[Path, bytes]] = field(default_factory=dict)
    warnings: list[InputWarning] = field(default_factory=list)

    @classmethod
    def beside(cls, plan: Path, outcome: Outcome, csv: bool) -> "Papers":
        papers, told = cls(), list[str]()
        paths = {"labels": beside(plan, LABELS_SUFFIX), "csv": beside(plan, CUTS_SUFFIX)}
        if outcome.order.printing.labels:
            try:
                pdf, told = labels_for(outcome, outcome.order.printing)
                papers.files["labels"] = paths["labels"], pdf
            except InputError as error:
                told = [f"no labels were made: {error}"]
        if csv:
            papers.files["csv"] = paths["csv"], csv_for(outcome)
        for kind, path in paths.items():
            if kind in papers.files:
                check_writable(path)
            elif path.is_file():
                remedy = "" if kind == "labels" and outcome.order.printing.labels else f", or give --{kind}"
                told.append(
                    f"{path.name} is from an earlier plan, and may not match this one. Delete it{remedy}."
                )
        papers.warnings = [InputWarning("settings", message) for message in told]
        return papers

    @property
    def paths(self) -> dict[str, str]:
        return {kind: str(path) for kind, (path, _) in self.files.items()}

    def write(self) -> None:
        for path, data in self.files.values():
            write_atomically(data, path)
