"""Describes the public interface as sets of strings, so that two releases can be compared."""

from inspect import Parameter, signature

from typer.main import get_command

import rhparse
from rhparse.cli.main import app


def parameters():
    """Each parameter of each public function, with its place if it can be given by place."""
    functions = [rhparse.load, rhparse.preference, rhparse.Parser.parse, rhparse.Parser.pipe]
    functions += [rhparse.Token, rhparse.Tree, rhparse.Tree.find, rhparse.Tree.find_all]
    functions += [getattr(rhparse.commands, name) for name in rhparse.commands.__all__]
    for function in functions:
        for place, each in enumerate(signature(function).parameters.values()):
            by_place = f" at {place}" if each.kind is Parameter.POSITIONAL_OR_KEYWORD else ""
            yield f"{function.__qualname__} {each.name}{by_place}"


def flags(command=None, prefix="rhparse"):
    command = command or get_command(app)
    for parameter in command.params:
        if parameter.param_type_name == "option":
            yield from (f"{prefix} {flag}{'' if parameter.is_flag else ' VALUE'}" for flag in parameter.opts)
        else:
            yield f"{prefix} ARGUMENT{'...' if parameter.nargs < 0 else ''}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{prefix} {name}")


def keys(value, prefix):
    """The path to every key of a result."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{prefix}.{key}"
            yield from keys(inner, f"{prefix}.{key}")
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from keys(inner, prefix)
