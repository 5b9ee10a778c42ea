"""A run of T-MDA or T-BDA, paused: what a student may see of it, and what must follow."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from tmda.teaching.exercises.question import NoQuestionError, Pause, Question, Table, Task, Verdict
from tmda.teaching.narration import Narrator
from tmda.textbook import events
from tmda.textbook.events import Reason
from tmda.textbook.instance import Cost, SearchPath, covers, first_covering
from tmda.textbook.state import SearchState
from tmda.textbook.tracing import Step, Trace

# Of a long run on a teacher's graph, only the first moments are asked about. Later ones have
# tables too long to read.
_MOST_MOMENTS = 60


@lru_cache(maxsize=8)
def _narrator(trace: Trace) -> Narrator:
    return Narrator(trace, backward=False)


@dataclass
class Moment:
    """The search after step `number`. `state` is good only until the next moment is taken."""

    trace: Trace
    number: int
    state: SearchState

    @property
    def write(self) -> Narrator:
        return _narrator(self.trace)

    @property
    def last(self) -> events.Event:
        return self.trace[self.number].event

    @property
    def next(self) -> events.Event:
        return self.trace[self.number + 1].event

    @property
    def current(self) -> SearchPath:
        assert self.state.current
        return self.state.current

    def coming(self, *kinds: type[events.Event]) -> Step:
        return next(s for s in self.trace[self.number + 1 :] if isinstance(s.event, kinds))

    def key(self, path: SearchPath) -> str:
        """A path's name in an answer file, which stays the same if `Notation` changes."""
        names = list(map(self.trace.graph.name, path.nodes))
        if self.write.parallel_marks or any("-" in name for name in names):
            return f"arcs {' '.join(map(str, path.arcs))}"  # names might fit two paths
        return "-".join(names)

    def second(self, cost: Cost) -> str:
        return self.write.value(cost[1], 1)

    def gamma(self, node: int) -> str:
        return self.write.value(self.state.gamma[node], 1) if node in self.state.gamma else "∞"

    def permanent_at(self, node: int) -> list[SearchPath]:
        return self.state.front if node == self.trace.target else self.state.permanent[node]

    def objections(self, p: SearchPath) -> dict[Reason, str]:
        """Every test that prunes p, as a clause. The search reports only the first of them."""
        state, cost, head = self.state, self.write.cost, self.write.node(p.head)
        found = {}
        if not self.trace.has_nqp_lists:
            if state.front and state.front[-1].cost[1] <= p.estimate[1]:
                own, limit = self.second(p.estimate), self.second(state.front[-1].cost)
                found[Reason.FRONT] = f"its c̄₂ = {own} is not below β₂ = {limit}"
            if p.head in state.gamma and state.gamma[p.head] <= p.cost[1]:
                own, limit = self.second(p.cost), self.gamma(p.head)
                found[Reason.NODE] = f"its c₂ = {own} is not below γ*({head}) = {limit}"
            return found
        beaten = f"dominates or equals its c̄ = {cost(p.estimate)}"
        if state.bound and covers(state.bound, p.estimate):
            found[Reason.BOUND] = f"β = {cost(state.bound)} {beaten}"
        if q := first_covering(state.front, p.estimate):
            found[Reason.FRONT] = f"the front's {cost(q.cost)} {beaten}"
        if q := first_covering(self.permanent_at(p.head), p.cost):
            found[Reason.NODE] = (
                f"the permanent {cost(q.cost)} at {head} dominates or equals its c = {cost(p.cost)}"
            )
        return found

    def judge_choice(
        self, step: Step, right: dict[str, str], wrong: dict[str, str]
    ) -> Callable[[str], Verdict]:
        """`right` and `wrong` give the reason for each option, and `step` shows it."""
        trace = self.trace
        return lambda key: Verdict(key in right, (wrong | right)[key], trace, step.number)

    def pause(self, path: SearchPath | None = None, **shown: bool) -> Pause:
        return Pause(self.trace, self.number, path, **shown)

    def path_table(self, title: str, paths: Iterable[SearchPath], estimates: bool = True) -> Table:
        write, width = self.write, 3 if estimates else 2
        rows = [(write.path(p), write.cost(p.cost), write.cost(p.estimate))[:width] for p in paths]
        return Table(title, ("path", "c", "c̄")[:width], rows, is_in_player=True)

    def queue_table(self, estimates: bool = True) -> Table:
        """By node, since the queue's own order would give the next extraction away."""
        return self.path_table("Queue", sorted(self.state.queue, key=lambda p: p.head), estimates)

    def front_table(self) -> Table:
        return self.path_table("Front", self.state.front, estimates=False)

    def pruning_tables(self, node: int) -> tuple[Table, ...]:
        """All that a path to `node` is tested against."""
        name, state = self.write.node(node), self.state
        if not self.trace.has_nqp_lists:
            # The source's shortcut is on the front before any path is tested.
            beta, gamma = self.second(state.front[-1].cost), self.gamma(node)
            return self.front_table(), Table("Limits", (), [("β₂", beta), (f"γ*({name})", gamma)])
        assert state.bound
        bound = Table("Bound", (), [("β", self.write.cost(state.bound))])
        if node == self.trace.target:
            return self.front_table(), bound
        permanent = self.path_table(f"Permanent at {name}", state.permanent[node], estimates=False)
        return permanent, self.front_table(), bound


def moments(trace: Trace) -> Iterator[Moment]:
    """After each step of the search itself, up to the last that has a step to follow."""
    for step, state in zip(trace[:-1], trace.states(), strict=False):
        if isinstance(step.event, events.PathEvent):
            yield Moment(trace, step.number, state.forward)


def first_moment(runs: Iterable[Trace], wanted: Callable[[Moment], bool]) -> Moment:
    return next(moment for run in runs for moment in moments(run) if wanted(moment))


def questions_at(
    run: Trace, wanted: Callable[[Moment], bool], task: Callable[[Moment], Task], otherwise: str
) -> list[Question]:
    """A question for each wanted moment. `otherwise` tells the teacher why there is none."""
    found = islice(filter(wanted, moments(run)), _MOST_MOMENTS)
    if questions := [Question((task(moment),)) for moment in found]:
        return questions
    raise NoQuestionError(otherwise)
