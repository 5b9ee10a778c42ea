"""The class list's options, which `worksheet` and `grade` share."""

from collections.abc import Callable
from typing import Any

import click

from tmda.cli.outputs import say, say_note
from tmda.errors import InputError
from tmda.teaching.exercises.sheets.class_list import ClassList, read_class_list


def column_options(command: Callable[..., Any]) -> Callable[..., Any]:
    names = click.option(
        "--name-columns",
        default="",
        metavar="A,B",
        help="The class list's columns that make up a name, by title or number, if unclear.",
    )
    ids = click.option(
        "--id-column", default="", metavar="COLUMN", help="Its column of ids, if unclear."
    )
    return names(ids(command))


def class_list_if_given(file: str | None, name_columns: str, id_column: str) -> ClassList:
    """Shows who was understood. Without a file, the list is empty."""
    if file is None:
        if name_columns or id_column:
            raise InputError("--name-columns and --id-column are for a --class-list. Give one.")
        return ClassList([])
    columns = [column.strip() for column in name_columns.split(",") if column.strip()]
    listed = read_class_list(file, columns, id_column.strip())
    say("Class list of ", listed.understood)
    say_note(*listed.doubts)
    return listed
