"""The typed results. Fields have the names and meanings of the keys in the command's JSON."""

import dataclasses
import types
import typing
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from ._command import Document
from ._model import Model, Relation

T = TypeVar("T")


def decode(kind: type[T], document: Document, **given: object) -> T:
    """Fills a dataclass from a JSON object, by the names and types of its fields. Unknown keys are ignored."""
    hints = typing.get_type_hints(kind)
    found = {name: _convert(hints[name], document[name]) for name in hints.keys() & document.keys() - given.keys()}
    return kind(**{name: value for name, value in found.items() if value is not None}, **given)


def _convert(hint: Any, value: Any) -> object:
    if value is None:
        return None
    if typing.get_origin(hint) in (types.UnionType, typing.Union):  # X | None
        return _convert(typing.get_args(hint)[0], value)
    if typing.get_origin(hint) is tuple:
        return tuple(_convert(typing.get_args(hint)[0], item) for item in value)
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return decode(hint, value)
    return value


@dataclass(frozen=True, kw_only=True)
class Report:
    """What every result has. Printing one gives the command's report."""

    text: str = field(repr=False, compare=False)
    json: Document = field(repr=False, compare=False)  # all that the command wrote

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True)
class Result(Report):
    """A model that was learnt from a sample."""

    model: Model
    minimal: bool  # every smaller size was refuted, under the assumptions below
    lower_bound: int
    stopped: bool  # a limit ended the search, and this is the best model so far
    broken_lines: tuple[int, ...] = field(default=(), repr=False)  # from 1; of a list or a frame, its rows
    assumed_idle: tuple[str, ...] = ()
    assumed_propositions: tuple[str, ...] | None = None

    def _repr_svg_(self) -> str | None:
        return self.model._repr_svg_()


@dataclass(frozen=True, kw_only=True)
class Attempt:
    """One engine's attempt at one size. Only SAT has variables, clauses and conflicts."""

    engine: str
    k: int | None = None  # None if any size would do
    result: Literal["found", "refuted", "stopped"]
    seconds: float
    variables: int | None = None
    clauses: int | None = None
    conflicts: int | None = None
    errors: int | None = None  # how many were allowed, if any are tolerated


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    """The result of solve."""

    models: tuple[Model, ...] = field(repr=False)  # with all=True each minimum, and else only the model
    attempts: tuple[Attempt, ...] = field(default=(), repr=False)  # with attempts=True


@dataclass(frozen=True, kw_only=True)
class Size:
    """The best that fit found with one number of states."""

    states: int
    errors: float
    mistakes: float
    coin_tosses: float
    bits: float
    chosen: bool


@dataclass(frozen=True, kw_only=True)
class Fold:
    """The lines that one fold of a cross-validation tests, and those that it neither tests nor learns from."""

    test_lines: tuple[int, ...] = ()
    left_out_lines: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Accuracy:
    """How well a fitted model predicts answers that it has not seen. Without answers the shares are None."""

    answers: float
    right: float
    tied: float
    accuracy: float | None = None
    accuracy_ties_half: float | None = None
    commonest_accuracy: float | None = None
    folds: int | None = None
    parts: tuple[Fold, ...] = field(default=(), repr=False)


@dataclass(frozen=True, kw_only=True)
class Rater:
    """How far one person's answers agree with a fitted model."""

    name: str
    answers: float
    coin_tosses: float
    agreed: float
    agreement: float | None


@dataclass(frozen=True, kw_only=True)
class Term:
    """It holds at a step where the propositions have these values, if the milestones had theirs before it."""

    propositions: dict[str, bool]
    milestones: dict[str, bool]


@dataclass(frozen=True, kw_only=True)
class Milestone:
    """One bit of memory. It is set where a term of reached holds, and cleared where one of lost does."""

    name: str
    text: str
    reached: tuple[Term, ...] = field(default=(), repr=False)
    lost: tuple[Term, ...] = field(default=(), repr=False)
    toggles: bool = field(default=False, repr=False)  # where terms of both kinds hold, it changes
    formula: str | None = None  # in past-time LTLf


@dataclass(frozen=True, kw_only=True)
class RankRule:
    """A run has this rank if it ends with the milestones as some item of when has them."""

    text: str
    when: tuple[dict[str, bool], ...] = field(default=(), repr=False)
    formula: str | None = None


@dataclass(frozen=True, kw_only=True)
class Support:
    """What a part of a fitted model rests on."""

    runs: int
    decisive_runs: int
    answers: float
    thin: bool
    refits: int | None = None  # with resample, how many of the refits have it


@dataclass(frozen=True, kw_only=True)
class MilestoneSupport(Support):
    """The support of a milestone, or of one of its terms."""

    milestone: str
    term: str | None = None


@dataclass(frozen=True, kw_only=True)
class Edge(Support):
    """An edge of a fitted model."""

    state: int
    to: int
    on: str


@dataclass(frozen=True, kw_only=True)
class Dispute:
    """Two words on which refits disagree, with the fitted model's relation and the refits' votes."""

    left: tuple[str, ...]
    right: tuple[str, ...]
    relation: Relation
    votes: dict[Relation, int]


@dataclass(frozen=True, kw_only=True)
class Resample:
    """How refits on resampled runs compare with the fitted model."""

    refits: int
    equivalent: int
    agreement: tuple[float, ...] = ()
    states: tuple[int, ...] = ()
    dispute: Dispute | None = None


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """The result of fit."""

    answers: int
    mistakes: int
    coin_tosses: int
    noise: float
    trivial: bool
    baseline_bits: float = field(repr=False)
    bradley_terry: bool = field(repr=False)
    ties: Literal["given", "left_out", "forced"] | None = None
    milestones: tuple[Milestone, ...] = ()  # none if a table of transitions is the shorter description
    rank_rules: tuple[RankRule, ...] = field(default=(), repr=False)
    atoms: dict[str, str] = field(default_factory=dict, repr=False)
    milestone_support: tuple[MilestoneSupport, ...] = field(default=(), repr=False)
    mistake_lines: tuple[int, ...] = field(default=(), repr=False)
    mistake_ids: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    edges: tuple[Edge, ...] = field(default=(), repr=False)
    resample: Resample | None = None
    strengths: tuple[float, ...] = field(default=(), repr=False)
    sizes: tuple[Size, ...] = field(default=(), repr=False)
    fewest_ranks: bool | None = field(default=None, repr=False)
    test: Accuracy | None = None
    cross_validation: Accuracy | None = None
    raters: tuple[Rater, ...] = field(default=(), repr=False)
    raters_p: float | None = field(default=None, repr=False)
    raters_differ: bool | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class Broken:
    """An answer that a model breaks: its line, what the sample says, and what the model says."""

    line: int
    sample: str
    model: str


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """Whether a certificate proves that max_states are too few and, if not, where it fails."""

    holds: bool
    max_states: int
    steps: int | None = None
    line: int | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class Verification(Report):
    """The result of verify. It is true if the check passed."""

    passed: bool
    consistent: bool | None = None  # None without a model
    entries: int = 0
    accuracy: float | None = None
    accuracy_ties_half: float | None = None
    tied: int = 0
    unknown: int = 0
    broken: tuple[Broken, ...] = field(default=(), repr=False)
    not_idle: str | None = None
    certificate: Certificate | None = None
    minimal: bool | None = None  # None unless there are a model and a certificate

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True)
class Pair:
    """A question. Its sides are words or, if it was picked from recorded runs, their ids."""

    left: Any
    right: Any
    relation: Relation | None = None  # the oracle's answer
    explores: bool = field(default=False, compare=False)  # it looks for a goal that no model has yet
    votes: dict[Relation, int] = field(default_factory=dict, compare=False)  # of the committee of models

    def __iter__(self) -> Iterator[Any]:
        return iter((self.left, self.right))


@dataclass(frozen=True, kw_only=True)
class Suggestion(Report):
    """The result of suggest. It is false if nothing is left to ask."""

    pairs: tuple[Pair, ...] = ()
    model: Model | None = None  # with oracle, the model that the answers identify
    stopped: bool = False
    # These three are only for recorded runs.
    committee: int | None = None
    disagreement: float | None = None
    trivial: bool | None = None

    @property
    def left(self) -> Any:
        """The left side of the first pair."""
        return self.pairs[0].left

    @property
    def right(self) -> Any:
        """The right side of the first pair."""
        return self.pairs[0].right

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.pairs)

    def __len__(self) -> int:
        return len(self.pairs)
