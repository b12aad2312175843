"""Prints the public names of the Python module, and the keywords of each, as sets."""

import inspect
import textwrap
from typing import Any, Iterable

import dctsim


def print_set(name: str, members: Iterable[str]) -> None:
    for line in textwrap.wrap(" ".join(sorted(members)), 80):
        print("+", name, line)


def print_names(owner: Any, path: str) -> None:
    names = [name for name in vars(owner) if not name.startswith("_")]
    members = {name: getattr(owner, name) for name in names if name not in ("Any", "TYPE_CHECKING")}
    print_set(path, members)
    for name, member in sorted(members.items()):
        if inspect.isfunction(member):
            print_set(f"{path}.{name}", inspect.signature(member).parameters)


print_names(dctsim, "dctsim")
print_names(dctsim.Design, "Design")
print_set("exported", dctsim.__all__)
for error in dctsim.Error, dctsim.CheckFailed, dctsim.DesignWarning:
    print_set(error.__name__, (base.__name__ for base in error.__mro__))
