"""Putting open questions to someone at a terminal."""

import os
import signal
import sys
from collections.abc import Sequence
from dataclasses import replace

from xl_cutting.model import Problem
from xl_cutting.model.errors import argument
from xl_cutting.reading import Options

_YOURS_TO_TYPE = ("_column", "range", "encoding")  # settings for which our choices may not be all


def someone_is_there() -> bool:
    """A script that feeds or reads any stream is never kept waiting."""
    streams = (sys.stdin, sys.stdout, sys.stderr)
    return all(stream is not None and stream.isatty() for stream in streams) and not os.environ.get("CI")


def answered(options: Options, questions: Sequence[Problem]) -> Options | None:
    """The options with the user's answers, or None if the user gives up."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        answers = {p.question.setting: _answer(p) for p in questions if p.question}
    except (EOFError, KeyboardInterrupt):
        print()
        return None
    finally:
        signal.signal(signal.SIGINT, before)
    return replace(options, values={**options.values, **answers}) if answers else None


def _answer(problem: Problem) -> str:
    assert problem.question
    choices, open_ended = problem.question.choices, problem.question.setting.endswith(_YOURS_TO_TYPE)
    width = max(len(choice.value) for choice in choices)
    print(f"\n{problem.headline}")
    for number, choice in enumerate(choices, start=1):
        print(f"  {number}. {choice.value:{width}}  {choice.shows}".rstrip())
    known = {choice.value.casefold(): choice.value for choice in choices}
    known |= {str(number): choice.value for number, choice in enumerate(choices, start=1)} | {
        "": choices[0].value
    }
    while True:
        typed = input(f"A number{' or your own answer' * open_ended}; Enter for 1; q to stop: ").strip()
        if typed == "q":
            raise EOFError
        if typed.casefold() in known or (open_ended and not typed.isdigit()):
            return known.get(typed.casefold(), typed)


def next_time(options: Options, before: Options) -> list[str]:
    """A line with the options that skip the questions, if there were any."""
    new = [
        argument(key, str(value)) for key, value in options.values.items() if value != before.values.get(key)
    ]
    return [f"To skip the question{'s' * (len(new) > 1)} next time, add: {' '.join(new)}"] if new else []
