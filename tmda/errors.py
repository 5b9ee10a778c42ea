"""The one error that bad input raises, and how errors and notes name an option.

A message is written for Python, with the argument in backticks: "give `costs=`", or
"`undirected=True` lets ...". It stays a plain string, so it can cross threads and processes.
The command line and the app reword it at the moment they show it.
"""

import re
from collections.abc import Mapping

_ARGUMENT = re.compile(r"(?P<verb>\b[Gg]ive )?`(?P<name>[a-z_]+)=(?P<value>[^`\n]*)`")
# A flag that is given once per value is named in the singular.
_FLAGS = {"add_costs": "add_cost", "budgets": "budget", "roles": "role", "directions": "direction"}


class InputError(ValueError):
    """A file, node or option that cannot be used. The message names the cause and what to do."""


def for_command_line(message: str) -> str:
    """The message with flags for arguments: --add-hops, or --ends from,to for `ends="from,to"`."""

    def flag(found: re.Match[str]) -> str:
        name = _FLAGS.get(found["name"], found["name"]).replace("_", "-")
        value = "" if found["value"] == "True" else found["value"]
        if not re.search(r"[^\w,=.:\"-]", value):
            value = value.strip('"')  # a shell needs no quotes around it
        return f"{found['verb'] or ''}--{name} {value}".rstrip()

    return _ARGUMENT.sub(flag, message)


def for_app(message: str, controls: Mapping[str, str] | None = None) -> str:
    """The message with the labels of controls for arguments: “Add hops”.

    `controls` gives the label of each argument whose control is not simply named after it.
    """

    def label(found: re.Match[str]) -> str:
        name = found["name"]
        text = (controls or {}).get(name) or name.replace("_", " ").capitalize()
        verb = {"give ": "use ", "Give ": "Use "}.get(found["verb"], "")
        return f"{verb}“{text}”"

    return _ARGUMENT.sub(label, message)


def names_argument(message: str, argument: str) -> bool:
    return any(found["name"] == argument for found in _ARGUMENT.finditer(message))
