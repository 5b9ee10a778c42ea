"""Is this shortcut added, rejected or a replacement?"""

from collections.abc import Iterator

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.moment import Moment, first_moment, questions_at
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Task
from tmda.textbook import events
from tmda.textbook.tracing import Trace

_SHAPES = (graphs.WHEEL, graphs.LADDER, graphs.HEXAGON)
# Fewer than one random graph in a hundred has a replacement. These do, on the shapes above.
_WITH_REPLACEMENT = (
    (
        "su45 sv52 sw26 vu71 wv15 ut61 vt55 wt27",
        "su13 sv16 sw16 uv32 wv51 ut56 vt51 wt25",
        "su46 sv14 sw51 uv13 wv51 ut24 vt72 wt36",
    ),
    (
        "su53 sv17 uv13 uw35 vw64 vx26 wx21 wt71 xt45",
        "su11 sv31 uv15 uw45 vw26 vx45 wx46 wt15 xt11",
        "su24 sv67 uv25 uw61 vw23 vx21 wx16 wt36 xt61",
    ),
    (
        "su61 sv26 sw73 uw16 ux51 wv51 vy26 xw63 wy43 wt61 xt71 yt34",
        "su24 sv12 sw51 uw15 ux51 vw41 vy64 wx36 wy27 wt62 xt61 yt23",
    ),
)
_LABELS = {
    "added": "It is added to the front",
    "rejected": "It is rejected",
    "replacement": "It replaces the front's last path",
}


def make(dice: Dice, difficulty: Difficulty) -> Question:
    asked = dice.pick(("added", "rejected", "replacement"))
    runs = graphs.random_runs(dice, [_SHAPES[difficulty]], "t-bda", dearest=7)
    if asked == "replacement":
        runs = runs_likely_to_replace(dice, difficulty)
    moment = first_moment(runs, lambda moment: applies(moment) and outcome(moment.next) == asked)
    return Question((task(moment, difficulty),))


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    return questions_at(
        graphs.run_on(graph, "t-bda"),
        applies,
        lambda moment: task(moment, difficulty),
        "T-BDA takes only one shortcut, which meets an empty front.",
    )


def runs_likely_to_replace(dice: Dice, difficulty: Difficulty) -> Iterator[Trace]:
    return graphs.varied_runs(dice, _SHAPES[difficulty], _WITH_REPLACEMENT[difficulty], "t-bda")


def applies(moment: Moment) -> bool:
    """The first shortcut meets an empty front, which leaves nothing to ask."""
    offer = moment.next
    if not isinstance(offer, events.SolutionFound | events.ShortcutRejected):
        return False
    return offer.path.shortcut and bool(moment.state.front)


def outcome(event: events.Event) -> str:
    if isinstance(event, events.SolutionFound):
        return "replacement" if event.replaced else "added"
    return "rejected"


def task(moment: Moment, difficulty: Difficulty) -> Task:
    write, current, step = moment.write, moment.current, moment.trace[moment.number + 1]
    assert isinstance(step.event, events.PathEvent)
    shortcut, last, key = step.event.path, moment.state.front[-1], outcome(step.event)
    told = (
        f"Its shortcut is {write.path(shortcut)}, which costs {write.cost(shortcut.cost)}.",
        f"Its shortcut is {write.path(shortcut)}.",
        "Its shortcut goes on to the target by the lexicographically cheapest way.",
    )
    compared = {
        "added": "c₂ is lower and its c₁ is higher, so both are kept.",
        "rejected": "c₂ is no lower, so it is rejected.",
        "replacement": "c₁ is the same and its c₂ is lower, so it takes that path's place.",
    }
    reason = (
        f"The shortcut {write.path(shortcut)} costs {write.cost(shortcut.cost)}, and the front's "
        f"last path costs {write.cost(last.cost)}. The shortcut's {compared[key]}"
    )
    shown = current if difficulty is Difficulty.HARD else shortcut
    return Task(
        setting=f"T-BDA has extracted {write.path(current)}, with c = {write.cost(current.cost)}. "
        + told[difficulty],
        prompt="What happens to the shortcut?",
        shown=moment.pause(shown, shows_path_costs=difficulty is not Difficulty.MEDIUM),
        tables=(moment.front_table(),),
        form=PickOne(_LABELS),
        judge=moment.judge_choice(step, {key: reason}, dict.fromkeys(_LABELS, reason)),
        hint="Only the front's last path matters. Compare c₂ first. If the shortcut's is lower, "
        "see whether the two have the same c₁.",
        solution=[key],
        solution_text=_LABELS[key],
    )


KIND = Kind("Shortcuts", make, on_graph)
