"""Node names, and finding a node by what a user typed."""

import difflib
import unicodedata
from bisect import bisect
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, overload

from tmda.errors import InputError

# difflib takes some microseconds a name, so a large graph offers it only this many on either side
# of the wanted one, in the order of the names' starts and in that of their ends.
_NEIGHBOURS = 40


class Nodes(Sequence[Hashable]):
    """The nodes of a graph, by index.

    A `range` stands for numbered nodes, as in DIMACS. They read as strings, like every name from
    a file, but millions of them take no memory.

    `labels` are what people call the nodes, by index, where the names are only ids such as n0.
    `aliases` are other spellings that find a node.
    """

    def __init__(
        self,
        names: Sequence[Hashable],
        labels: Mapping[int, str] | None = None,
        aliases: Mapping[str, int] | None = None,
    ) -> None:
        self._names = names if isinstance(names, range) else tuple(names)
        self._labels = labels or {}
        self._aliases = aliases or {}

    def __len__(self) -> int:
        return len(self._names)

    @overload
    def __getitem__(self, index: int) -> Hashable: ...
    @overload
    def __getitem__(self, index: slice) -> "Nodes": ...
    def __getitem__(self, index: int | slice) -> "Hashable | Nodes":
        if isinstance(index, slice):
            return Nodes(self._names[index])
        name = self._names[index]
        return str(name) if isinstance(self._names, range) else name

    def __repr__(self) -> str:
        return f"<{len(self):,} nodes>"

    def __reduce__(self) -> tuple[type["Nodes"], tuple[object, ...]]:
        return Nodes, (self._names, self._labels, self._aliases)  # without the lookup table

    def take(self, indices: Any) -> Any:
        """The nodes at these indices, as a column for pandas. A tuple stays one node."""
        import pandas as pd  # slow to import, and most runs never need it

        return pd.Index(list(self), tupleize_cols=False).take(indices).array

    def are_ascii(self) -> bool:
        return isinstance(self._names, range) or all(str(name).isascii() for name in self._names)

    def label(self, index: int) -> str:
        """What to show for a node. No two nodes share it, and `find` accepts it."""
        return self._distinct_labels.get(index) or str(self[index])

    def labelled(self) -> "Nodes":
        """The same nodes, named by their labels. `find` still accepts the ids."""
        if not self._labels:
            return self
        ids = {str(name): i for i, name in enumerate(self._names)}
        return Nodes([self.label(i) for i in range(len(self))], aliases={**self._aliases, **ids})

    def has(self, text: str) -> bool:
        """Whether `find` accepts the text. It is quick, since it looks for no similar names."""
        if isinstance(self._names, range):
            text = text.strip()
            return text.isascii() and text.isdigit() and len(text) < 20 and int(text) in self._names
        return text in self._indices or unicodedata.normalize("NFC", text.strip()) in self._indices

    def find(self, node: Hashable) -> int:
        """The index of `node`, given as itself or as its text.

        Raises:
            InputError: naming the nearest names, if there is no such node.
        """
        if isinstance(node, float) and node.is_integer() and not self.has(str(node)):
            node = int(node)  # as in a row of a DataFrame that also has floats
        if isinstance(self._names, range):
            return self._find_numbered(self._names, str(node).strip())
        # Tables are read with their accents composed, which macOS does not always type.
        for spelling in (node, str(node), unicodedata.normalize("NFC", str(node).strip())):
            if isinstance(spelling, Hashable) and spelling in self._indices:
                return self._indices[spelling]
        if sharing := [self.label(i) for i, label in self._labels.items() if label == str(node)]:
            raise InputError(
                f"{len(sharing):,} nodes are called {str(node)!r}. "
                f"Choose one, such as {' or '.join(map(repr, sharing[:3]))}."
            )
        nearest = ", ".join(map(repr, self._nearest(str(node))))
        advice = f"The nearest names are {nearest}." if nearest else "The graph has no nodes."
        raise InputError(f"There is no node {str(node)!r}. {advice}")

    def _find_numbered(self, numbers: range, text: str) -> int:
        if self.has(text):
            return numbers.index(int(text))
        raise InputError(
            f"There is no node {text!r}. "
            f"The nodes are numbered from {numbers.start} to {numbers.stop - 1}."
        )

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        indices: dict[Hashable, int] = {name: i for i, name in enumerate(self._names)}
        for i, name in enumerate(self._names):
            indices.setdefault(str(name), i)
        for i, label in self._distinct_labels.items():
            indices.setdefault(label, i)
        for alias, i in self._aliases.items():
            indices.setdefault(alias, i)
        # A JSON file keeps its accents as they were saved, which may not be as anyone types them.
        for text in [name for name in indices if isinstance(name, str) and not name.isascii()]:
            indices.setdefault(unicodedata.normalize("NFC", text), indices[text])
        return indices

    @cached_property
    def _distinct_labels(self) -> dict[int, str]:
        """The labels, each with its node's id after it if it could also mean another node."""
        if not self._labels:
            return {}
        ids = list(map(str, self._names))
        own = {i: label for i, label in self._labels.items() if label != ids[i]}
        uses = Counter([*ids, *own.values()])
        labels = {i: text if uses[text] == 1 else f"{text} ({ids[i]})" for i, text in own.items()}
        uses = Counter([*ids, *labels.values()])
        return {i: label for i, label in labels.items() if uses[label] == 1}

    @cached_property
    def _spellings(self) -> tuple[dict[str, str], list[str], list[str]]:
        """The names by their folded spelling, those spellings sorted, and their reverses sorted."""
        names = [*self._distinct_labels.values(), *map(str, self._names)]
        by_folded = {name.casefold()[:100]: name for name in names}
        return by_folded, sorted(by_folded), sorted(folded[::-1] for folded in by_folded)

    def _nearest(self, text: str) -> list[str]:
        wanted, (by_folded, forwards, backwards) = text.casefold()[:100], self._spellings
        likely = set(forwards) if len(forwards) <= 4 * _NEIGHBOURS else set()
        for spellings, step in ((forwards, 1), (backwards, -1)):
            place = bisect(spellings, wanted[::step])
            near = spellings[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]
            likely.update(spelling[::step] for spelling in near)
        close = difflib.get_close_matches(wanted, likely, cutoff=0.5)
        close = close or difflib.get_close_matches(wanted, likely, cutoff=0)
        return [by_folded[name] for name in close]
