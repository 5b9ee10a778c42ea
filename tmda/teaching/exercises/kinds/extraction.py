"""Which path is extracted next?"""

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.moment import Moment, first_moment, questions_at
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Task
from tmda.textbook import events
from tmda.textbook.instance import SearchPath

_SHAPES = ([graphs.WHEEL], [graphs.LADDER, graphs.HEXAGON], [graphs.HEXAGON])
_OBJECTIVES = (2, 2, 3)
_LEAST_QUEUED = (3, 3, 4)


def make(dice: Dice, difficulty: Difficulty) -> Question:
    # Now and then the first cost does not decide.
    close = dice.one_in(3)

    def wanted(moment: Moment) -> bool:
        queue = moment.state.queue
        if not applies(moment) or len(queue) < _LEAST_QUEUED[difficulty]:
            return False
        if close:
            return queue[0].estimate[0] == queue[1].estimate[0] < queue[-1].estimate[0]
        # Going by c, as Dijkstra's algorithm would, must give another path.
        return min(queue, key=lambda p: p.cost).estimate != queue[0].estimate

    runs = graphs.random_runs(dice, _SHAPES[difficulty], "t-mda", _OBJECTIVES[difficulty], 6)
    return Question((task(first_moment(runs, wanted), difficulty is Difficulty.EASY),))


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    return questions_at(
        graphs.run_on(graph, "t-mda"),
        applies,
        lambda moment: task(moment, difficulty is Difficulty.EASY),
        "The queue never holds two paths to choose from.",
    )


def applies(moment: Moment) -> bool:
    return isinstance(moment.next, events.Extracted) and len(moment.state.queue) > 1


def task(moment: Moment, show_estimates: bool) -> Task:
    write, step, first = moment.write, moment.coming(events.Extracted), moment.state.queue[0]
    queue = sorted(moment.state.queue, key=lambda p: p.head)
    tied = [p for p in queue if p.estimate == first.estimate]

    def summed(p: SearchPath) -> str:
        pi = write.cost(moment.state.pi[p.head])
        return f"{write.path(p)} has c̄ = {write.cost(p.cost)} + {pi} = {write.cost(p.estimate)}"

    verdict = "the lexicographically smallest in the queue."
    if len(tied) > 1:
        verdict += (
            f" {' and '.join(map(write.path, tied))} tie, so each is right. "
            f"This run goes on with {write.path(first)}."
        )
    right = {moment.key(p): f"{summed(p)}, {verdict}" for p in tied}
    wrong = {moment.key(p): f"{summed(p)}. But {summed(first)}, {verdict}" for p in queue}
    return Task(
        setting=f"{moment.trace.title} starts an iteration. Its queue is listed in no special "
        "order.",
        prompt="Which path is extracted next?",
        shown=moment.pause(shows_estimates=show_estimates),
        tables=(moment.queue_table(show_estimates), moment.front_table()),
        form=PickOne(
            {moment.key(p): write.path(p) for p in queue},
            {} if show_estimates else {moment.key(p): f"c = {write.cost(p.cost)}" for p in queue},
        ),
        judge=moment.judge_choice(step, right, wrong),
        hint="The queue goes by c̄ = c + π of the path's last node. Compare the first costs, and "
        "look at the next only on a tie.",
        solution=[moment.key(first)],
        solution_text=" or ".join(map(write.path, tied)),
    )


KIND = Kind("Next extraction", make, on_graph)
