"""The lock file holds all that an install needs, since install.ps1 lets pip fetch nothing else."""

import tomllib
from importlib.metadata import PackageNotFoundError, requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
LOCKED = [
    Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines() if line[0] != "#"
]


def needs(name):
    try:
        return requires(name) or []
    except PackageNotFoundError:  # it is for another system, or only for building
        return []


@pytest.mark.parametrize("platform", ["win32", "linux"])
def test_every_requirement_is_met_by_a_locked_version(platform):
    def applies(requirement):
        system = {
            "sys_platform": platform,
            "platform_system": {"win32": "Windows", "linux": "Linux"}[platform],
        }
        return not requirement.marker or requirement.marker.evaluate(system | {"extra": ""})

    locked = {
        canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in filter(applies, LOCKED)
    }
    wanted = [*PROJECT["project"]["dependencies"], *PROJECT["build-system"]["requires"]]
    wanted += [text for name in locked for text in needs(name)]
    for requirement in filter(applies, map(Requirement, wanted)):
        assert locked[canonicalize_name(requirement.name)] in requirement.specifier
