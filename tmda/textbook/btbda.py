"""BT-BDA: one T-BDA from each end, closing in on the middle of the front."""

from collections.abc import Iterator
from itertools import cycle

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.events import Procedure
from tmda.textbook.instance import Instance, SearchPath
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.tbda import TBDA


class BTBDA:
    key = staticmethod(TBDA.key)

    def __init__(self, instance: Instance, switches: Switches) -> None:
        self.forward = TBDA(instance, switches)
        self.backward = TBDA(instance.reversed(), switches)
        self.forward.opposite, self.backward.opposite = self.backward, self.forward

    def turns(self) -> Iterator[TBDA]:
        """Any order gives the same front. The solver leaves it to two threads."""
        return cycle((self.forward, self.backward))

    def run(self) -> Procedure[None]:
        for search in (self.forward, self.backward):
            search.guidance = yield from preprocess(search.instance, search.switches)
        yield self.forward.start()
        yield self.backward.start()

        # One search stopping is enough. If the other's newest shortcut was still to be replaced,
        # its replacement lies before the stopping point, so the search that stopped has it.
        for search in self.turns():
            if not (yield from search.iterate()) or not search.queue:
                break
        yield events.Finished((yield from self.merge()))

    def merge(self) -> Procedure[tuple[SearchPath, ...]]:
        """The union of the two fronts, without repeated or dominated points."""
        found = sorted(self.forward.front + self.backward.front, key=lambda p: p.as_forward().cost)
        kept: list[SearchPath] = []
        for path in found:
            if kept and kept[-1].as_forward().cost[1] <= path.as_forward().cost[1]:
                yield events.MergedAway(path, by=kept[-1])
            else:
                kept.append(path)
        return tuple(path.as_forward() for path in kept)
