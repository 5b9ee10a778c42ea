"""Answering questions, which is the same in the app, on a practice page and in a homework file."""

import re
from pathlib import Path

from tmda.formats.link import decode_graph
from tmda.teaching.exercises.forms import DrawGraph, FillTable, PickMany, PickOne


def press(page, name):
    page.get_by_role("button", name=name).click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return Path(started.value.path()).read_bytes()


def turn_to(page, index):
    press(page, f"Question {index + 1},")
    page.get_by_text(f"Question {index + 1}:").wait_for()


def save(page, name=None):
    page.get_by_label("Questions").get_by_role("button", name=re.compile("Hand in|Score")).click()
    if name:
        page.get_by_label("Your name").fill(name)
    return download(page, "Save your answers")


def enter(page, task, answer):
    form = task.form
    if isinstance(form, PickOne | PickMany):
        for key in answer:
            page.get_by_label(form.options[key], exact=True).check()
    elif isinstance(form, DrawGraph):
        type_arcs(page, decode_graph(answer[0]))
    elif isinstance(form, FillTable):
        for row, (path, estimate) in enumerate(form.rows_in(answer), 1):
            page.get_by_label(f"Path in row {row}", exact=True).fill(path)
            page.get_by_label(f"c̄ in row {row}", exact=True).fill(estimate)
        page.get_by_label("The front").fill(answer[-1])
    else:
        for i, text in enumerate(answer):
            page.get_by_role("textbox").nth(i).fill(text)


def type_arcs(page, graph):
    press(page, "Delete arc 1")
    for tail, head, cost in zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True):
        cells = {"from": graph.name(tail), "to": graph.name(head), "c1": cost[0], "c2": cost[1]}
        for name, value in cells.items():
            page.get_by_placeholder(name, exact=True).fill(str(value))
        page.keyboard.press("Enter")
