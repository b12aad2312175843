"""Makes a function of each command, from the program's own table of commands."""

from __future__ import annotations

import inspect
import json
import os
import textwrap
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from . import _native
from ._errors import CheckFailed, DesignWarning, Error
from ._recipe import Recipe
from ._values import Values


def options_of(command: Any) -> list[Any]:
    return [option for option in command.options if option.name not in ("json", "help")]


def keyword_of(option: Any) -> str:
    return str(option.name).replace("-", "_")


def keywords_text(command: Any) -> str:
    entries = [f"{keyword_of(option)} : {option.value or 'bool'}\n"
               + textwrap.indent(textwrap.fill(option.help + ".", 88), "    ")
               for option in options_of(command)]
    return "Parameters\n----------\n" + "\n".join(entries)


def signature_of(command: Any) -> inspect.Signature:
    parameter = inspect.Parameter
    operands = [parameter("pictures", parameter.VAR_POSITIONAL)] if command.operands else []
    return inspect.Signature(operands + [
        parameter(keyword_of(option), parameter.KEYWORD_ONLY, default=None)
        for option in options_of(command)])


def encoded(values: Mapping[str, Sequence[str]]) -> dict[str, list[bytes]]:
    return {name: [os.fsencode(word) for word in words] for name, words in values.items()}


def result_of(reply: Any, values: Values | None = None,
              parse: Callable[[str], Any] = str) -> Any:
    """Passes on a reply's warnings, and raises its errors."""
    def text(messages: list[bytes]) -> str:
        lines = b"\n".join(messages).decode(errors="replace")
        return values.without_folder(lines) if values else lines

    package = str(Path(__file__).parent)
    for warning in reply.warnings:
        # So that it names the caller's line.
        level = 1 + sum(frame.filename.startswith(package) for frame in inspect.stack(0))
        warnings.warn(text([warning]), DesignWarning, stacklevel=level)
    if reply.errors:
        raise Error(text(reply.errors))
    result = parse(text([reply.report])) if reply.report else None
    if reply.failures:
        raise CheckFailed(text(reply.failures), result)
    return result


def run(command: Any, keywords: Mapping[str, Any], pictures: Sequence[Any] = (),
        recipe: Recipe | None = None) -> Any:
    with closing(Values(command, keywords)) as values:
        given_pictures = pictures[0] if len(pictures) == 1 else list(pictures)
        operands = values.files("images", given_pictures) if pictures else []
        is_table = "table" in values.by_option
        given = encoded({**values.by_option, **({} if is_table else {"json": []})})
        if recipe:
            origins = [os.fsencode(path) for path in recipe.origins if os.path.exists(path)]
            reply = _native.run_design(command.name, given, encoded(recipe.options_in(values)),
                                       origins)
        else:
            reply = _native.run(command.name, given, [os.fsencode(path) for path in operands])
        return result_of(reply, values) if is_table else result_of(reply, values, json.loads)


def docstring_of(command: Any) -> str:
    returns = "It returns what --json prints"
    if any(option.name == "table" for option in command.options):
        returns += ", or with `table` the text of that table"
    return f"{command.summary}.\n\n{returns}.\n\n{keywords_text(command)}"


def function_for(command: Any) -> Callable[..., Any]:
    def function(*pictures: Any, **keywords: Any) -> Any:
        if pictures and not command.operands:
            raise Error(f"{command.name} takes only keywords")
        return run(command, keywords, pictures)

    function.__name__ = function.__qualname__ = command.name
    function.__module__ = "dctsim"
    function.__doc__ = docstring_of(command)
    setattr(function, "__signature__", signature_of(command))
    return function
