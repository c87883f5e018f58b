"""The model: a preference automaton that can be stepped in a planner's inner loop."""

import functools
import graphlib
import json
import shutil
import unicodedata
from collections.abc import Iterable, Mapping, Set
from typing import Literal, Protocol, TypeAlias

from ._command import Command, Document, path_argument
from ._data import Encoder, FilePath
from ._errors import Error, UnknownSymbol

Relation: TypeAlias = Literal[">", "<", "~", "|"]
Step: TypeAlias = str | int | Iterable[object] | None
Word: TypeAlias = str | Iterable[Step]

# The most states that a notebook draws unasked. Graphviz can take minutes on more, and nobody could read the picture.
DRAWN_STATES = 100


class Model:
    """A preference automaton (PDFA). Get one from a result, or from Model.load.

    States and ranks are numbers from 0, and len(model) is the number of states.
    A step is a symbol or a set of propositions. A word is a list of steps, or
    a string that is written as in a sample.
    """

    def __init__(self, document: Document) -> None:
        """Takes the content of a model file that the command has checked."""
        self._document = document
        self._states: list[Document] = document["states"]
        self.initial: int = document["initial"]
        self.alphabet: tuple[str, ...] = tuple(document["alphabet"])
        #: The propositions that the model asks about, or None if it reads only the symbols of its alphabet.
        self.propositions: tuple[str, ...] | None = (
            tuple(document["propositions"]) if "propositions" in document else None
        )
        #: The number of ranks.
        self.ranks: int = document["ranks"]
        #: For each rank its score or class, or "" if it has none.
        self.rank_names: tuple[str, ...] = tuple(document.get("rank_names") or [""] * self.ranks)
        #: The accepting states, or None if the model is no DFA.
        self.accepting: frozenset[int] | None = frozenset(document["accepting"]) if "accepting" in document else None

        self._symbols = {name: a for a, name in enumerate(self.alphabet)}
        self._directly_below: dict[int, list[int]] = {rank: [] for rank in range(self.ranks)}
        for better, worse in document["better"]:
            self._directly_below[better].append(worse)
        self._below: dict[int, set[int]] = {}
        self._asked: dict[tuple[int, str], int] = {}

    @classmethod
    def load(cls, path: FilePath) -> "Model":
        """Reads a model in any form that the command reads: JSON, DOT or prefltlf2pdfa's."""
        with Command("show") as command:
            command.run_for_json([path_argument(path)], {}, progress=False)
            return cls(command.result())

    def save(self, path: FilePath, **options: object) -> None:
        """Writes the model in the format of the path's extension. The options are those of `mcpdfa show`."""
        self._show(output=path_argument(path), **options)

    def step(self, state: int, step: Step) -> int:
        """Returns the state after one step. A model with propositions decides every set, seen or not."""
        row = self._state(state)
        if isinstance(step, Mapping):
            step = {name for name, true in step.items() if true}
        if isinstance(step, Set):
            return self._step_on_set(state, {_name(item) for item in step})
        if isinstance(step, str | int | None) and _name(step) in self._symbols:
            return int(row["next"][self._symbols[_name(step)]])
        if self.propositions is not None and isinstance(step, list | tuple) and all(isinstance(x, str) for x in step):
            return self.step(state, set(step))
        return self._ask(state, Encoder(ensure_ascii=False).encode([step]))

    def run(self, word: Word) -> int:
        """Returns the state that a word reaches from the initial state."""
        if isinstance(word, Set | Mapping):
            raise TypeError(f"a word is a list of steps: write [{word!r}]")
        if isinstance(word, str) and not all(letter in self._letters for letter in word):
            return self._ask(self.initial, word)
        return functools.reduce(self.step, word, self.initial)

    def rank(self, word: Word) -> int:
        """Returns the rank of a word."""
        return self.rank_of(self.run(word))

    def rank_of(self, state: int) -> int:
        """Returns the rank of a state."""
        return int(self._state(state)["rank"])

    def accepts(self, word: Word) -> bool:
        """Returns whether a DFA accepts a word."""
        if self.accepting is None:
            raise Error("the model is no DFA: use rank or relate")
        return self.run(word) in self.accepting

    def relate(self, left: Word, right: Word) -> Relation:
        """Returns how two words compare: ">" if left is better, "<", "~" if they tie, or "|" if incomparable."""
        return self.relate_ranks(self.rank(left), self.rank(right))

    def relate_ranks(self, left: int, right: int) -> Relation:
        """Returns how two ranks compare."""
        left_better, right_better = right in self._ranks_below(left), left in self._ranks_below(right)
        if left_better or right_better:
            return ">" if left_better else "<"
        return "~" if left == right else "|"

    def worth(self, state: int) -> int:
        """Returns the length of the longest chain of ranks below the state's, so 0 for a worst one.

        A better state is worth more. The gain in worth is the reward of a step in
        the format reward-machine. For a partial order this is one choice of many,
        and the same as `mcpdfa show --order total` makes.
        """
        return self._worths[self.rank_of(state)]

    def __len__(self) -> int:
        return len(self._states)

    def __eq__(self, other: object) -> bool:
        """Two models are equal if their files are, apart from what those say about the sample."""
        return isinstance(other, Model) and self._automaton() == other._automaton()

    def __hash__(self) -> int:
        return hash((self.alphabet, len(self), self.ranks))

    def __repr__(self) -> str:
        return f"<mcpdfa.Model: states={len(self)}, ranks={self.ranks}, symbols={len(self.alphabet)}>"

    def __str__(self) -> str:
        return self._show()

    def _repr_svg_(self) -> str | None:
        """Draws the model in a notebook, if Graphviz is installed."""
        return self._show(format="svg") if len(self) <= DRAWN_STATES and shutil.which("dot") else None

    def _repr_pretty_(self, printer: "_Printer", cycle: bool) -> None:
        """Gives IPython the table, which a notebook shows where there is no picture."""
        printer.text(str(self) if len(self) <= DRAWN_STATES else repr(self))

    def _automaton(self) -> Document:
        return {key: value for key, value in self._document.items() if key not in ("result", "fit")}

    def _state(self, state: int) -> Document:
        if not 0 <= state < len(self._states):
            raise IndexError(f"the model has no state {state}")
        return self._states[state]

    def _step_on_set(self, state: int, true: set[str]) -> int:
        if self.propositions is not None:
            for edge in self._states[state].get("edges", ()):
                if any(all((name in true) == value for name, value in term.items()) for term in edge["when"]):
                    return int(edge["to"])
            return state
        # Without guards a set must be a symbol. A plain symbol stands for the set of only itself.
        names = sorted(true) or ["∅"]
        if len(names) == 1 and names[0] in self._symbols:
            return self.step(state, names[0])
        return self._ask(state, json.dumps([sorted(true)], ensure_ascii=False))

    @functools.cached_property
    def _letters(self) -> frozenset[str]:
        """The alphabet if all its symbols are single letters or digits, so that a string of them has one reading."""
        plain = all(len(name) == 1 and name.isascii() and name.isalnum() for name in self.alphabet)
        return frozenset(self.alphabet if plain else ())

    def _ask(self, state: int, word: str) -> int:
        """Returns where a written word leads from a state. The command reads it, so that there is only one parser."""
        if (state, word) not in self._asked:
            with Command("rank") as command:
                model = command.document("model", {**self._automaton(), "initial": state})
                try:
                    command.run_for_json([model, word], {}, progress=False)
                except Error as error:
                    raise UnknownSymbol(str(error)) from None
                self._asked[state, word] = command.result()["words"][0]["state"]
        return self._asked[state, word]

    def _ranks_below(self, rank: int) -> set[int]:
        if not 0 <= rank < self.ranks:
            raise IndexError(f"the model has no rank {rank}")
        if rank not in self._below:
            below: set[int] = set()
            pending = [rank]
            while pending:
                found = set(self._directly_below[pending.pop()]) - below
                below |= found
                pending += found
            self._below[rank] = below
        return self._below[rank]

    @functools.cached_property
    def _worths(self) -> list[int]:
        worths = [0] * self.ranks
        for rank in graphlib.TopologicalSorter(self._directly_below).static_order():
            worths[rank] = max((worths[worse] + 1 for worse in self._directly_below[rank]), default=0)
        return worths

    def _show(self, **options: object) -> str:
        with Command("show") as command:
            command.run([command.document("model", self._document)], options)
            if command.code != 0:
                raise command.error()
            return command.text


class _Printer(Protocol):
    def text(self, text: str) -> None: ...


def _name(item: object) -> str:
    """Spells a symbol or a proposition as the command does when it reads the item from JSON."""
    if item is None or item == "":
        return "∅"
    return json.dumps(item) if isinstance(item, bool) else unicodedata.normalize("NFC", str(item))
