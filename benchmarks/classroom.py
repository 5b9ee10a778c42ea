"""A class on one server: 100 students step through and answer exercises while two others solve.

python -m benchmarks.classroom [--students 100] [--seconds 60] [--runs 1]

Each student arrives with an empty cache in the first third of the time, opens Step through, brings
a graph of their own, and answers a question every few seconds. The times leave out the browser's
own work, which benchmarks/player.py measures. Each run has a fresh server, and each figure is the
median over the runs.
"""

import asyncio
import json
import os
import random
import re
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click
import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.visitor import download, visit
from tests.app_server import launch_chromium, running_app
from tmda import samples
from tmda.formats.link import encode_graph
from tmda.generate import generate
from tmda.teaching.exercises.forms import Answer
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.ui.server.sweeper import SWEEP_SECONDS

THINKING_SECONDS = (3, 8)
SESSION_KEPT_SECONDS = 5  # in place of Streamlit's two minutes, to see memory settle sooner
MARKER = "tmda_exercises_marker"
LARGE_SOLVE = "generate=grid&width=300&height=300&objectives=3&run=1"

Times = dict[str, list[float]]
# By the request or the resource, the figures of one run.
Figures = dict[str, list[float]]


async def student(url: str, number: int, files: list[str], seconds: float, times: Times) -> None:
    rng, leaving = random.Random(number), time.monotonic() + seconds

    async def think() -> None:
        await asyncio.sleep(rng.uniform(*THINKING_SECONDS))

    await asyncio.sleep(rng.uniform(0, seconds / 3))
    times["Scripts and fonts, once"].append(await download(files))
    async with visit(url) as visitor:
        times["Step through"].append(
            await visitor.open("", f"sample={rng.choice(samples.names())}")
        )
        await think()
        own = replace(generate("small", seed=number), title=f"private{number}graph")
        times["Build"].append(await visitor.open("build", f"graph={encode_graph(own)}"))
        await think()
        times["Step through"].append(await visitor.open(""))
        await think()
        exercises = ExerciseSet(("extraction", "new-path", "run"), "medium", 9, number)
        times["Exercises"].append(await visitor.open("exercises", exercises.query_text()))
        for request in requests_of(exercises):
            if time.monotonic() > leaving:
                break
            asked = {"id": str(rng.random()), "link": exercises.query_text(), "request": request}
            times["Exercises"].append(await visitor.tell_component(MARKER, {"asked": asked}))
            if json.loads(visitor.component(MARKER).bytes)["id"] != asked["id"]:
                raise RuntimeError(f"Student {number} got no reply.")
            await think()
        seen = set(re.findall(rb"private(\d+)graph", visitor.received))
        if seen != {str(number).encode()}:
            raise RuntimeError(f"Student {number} was sent the graphs of {sorted(seen)}.")


def requests_of(exercises: ExerciseSet) -> Iterator[dict[str, Any]]:
    """What a page asks of the server: each task, and then the verdict on its answer."""
    answers: list[list[Answer]] = [[] for _ in range(exercises.count)]
    for index in range(exercises.count):
        for step, task in enumerate(exercises.question(index).tasks):
            request = {"student": "", "answers": answers, "index": index, "step": step}
            yield request
            answers[index].append(task.solution)
            yield request


async def researcher(url: str, seconds: float, times: Times) -> None:
    """Solves again whenever the search ends, and leaves with one still running."""
    leaving = time.monotonic() + seconds
    async with visit(url) as visitor:
        await visitor.open("solve", LARGE_SOLVE)
        while time.monotonic() < leaving:
            await asyncio.sleep(0.5)
            if not visitor.widgets("button", "Cancel"):
                times["Solve, start again"].append(await visitor.click("Solve"))
            if not visitor.widgets("button", "Cancel"):
                raise RuntimeError("A large solve ended early, so the load was too light.")
            times["Solve, live front"].append(await visitor.poll())


def warm_up(url: str) -> list[str]:
    """Load the server's modules and kernels with a real browser, and list the files it fetched."""
    files: set[str] = set()
    with sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(base_url=url)
        page.set_default_timeout(180_000)
        page.on("requestfinished", lambda request: files.add(request.url))
        page.goto("/")
        page.locator(".js-plotly-plot").first.wait_for()
        page.wait_for_load_state("networkidle")
        first_visit = sorted(file for file in files if re.search(r"/(static|component)/", file))
        page.goto("/exercises?seed=1")
        page.get_by_role("button", name="Check").wait_for()
        page.goto("/solve")
        page.get_by_role("button", name="Solve").click()
        page.get_by_text("efficient paths from").wait_for()
    return first_visit


async def lesson(url: str, students: int, files: list[str], seconds: float) -> Times:
    times: Times = defaultdict(list)
    await asyncio.gather(
        *(researcher(url, seconds, times) for _ in range(2)),
        *(student(url, number, files, seconds, times) for number in range(students)),
    )
    return times


def one_run(students: int, seconds: float) -> Figures:
    settings = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(SESSION_KEPT_SECONDS)}
    with running_app(env=os.environ | settings) as server:
        process = psutil.Process(server.pid)
        files = warm_up(server.url)
        memory = [process.memory_info().rss / 10**6]
        times = asyncio.run(lesson(server.url, students, files, seconds))
        memory.append(process.memory_info().rss / 10**6)
        time.sleep(SESSION_KEPT_SECONDS + 2 * SWEEP_SECONDS)
        # Over a whole sweep: one second may hold all of a sweep's garbage collection, or none.
        busy = process.cpu_percent(interval=SWEEP_SECONDS)
        memory.append(process.memory_info().rss / 10**6)
    requests = {
        name: [len(values), *np.percentile(values, [50, 95, 100])] for name, values in times.items()
    }
    return requests | {"memory": memory, "cpu": [busy]}


@click.command()
@click.option("--students", default=100)
@click.option("--seconds", default=60.0)
@click.option("--runs", default=1, type=click.IntRange(min=1))
def main(students: int, seconds: float, runs: int) -> None:
    measured = [one_run(students, seconds) for _ in range(runs)]
    medians = {name: np.median([run[name] for run in measured], axis=0) for name in measured[0]}
    (before, at_end, after), (busy,) = medians.pop("memory"), medians.pop("cpu")

    print("\n| Request | Count | Median | 95th percentile | Slowest |\n|---|--:|--:|--:|--:|")
    for name, (count, *times) in medians.items():
        print(f"| {name} | {count:.0f} | {' | '.join(f'{value:.2f} s' for value in times)} |")
    print(
        f"\nMemory: {before:,.0f} MB before, {at_end:,.0f} MB at the end, "
        f"{after:,.0f} MB after all have left"
    )
    print(f"CPU after all have left: {busy:.1f}%. Each student was sent their own graph only.")


if __name__ == "__main__":
    main()
