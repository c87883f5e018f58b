#!/usr/bin/env python3
"""Checks a certificate straight from its definition in docs/certificates.md.

    mcpdfa convert --format jsonl SAMPLE > sample.jsonl
    python3 check_certificate.py sample.jsonl CERTIFICATE [--idle SYMBOL]... [--propositions A,B]

With --idle, it rules out only models in which the symbol changes no state.
With --propositions, it rules out only models that read no others. Convert with --sets then.
Exits with 0 if the certificate holds, 1 if it does not, and 2 if a file cannot be read.
It needs only Python 3.10, and is written to be read, not to be fast.
"""

import argparse
import gzip
import json
import re
import sys
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

Word = tuple[str, ...]
Comparison = tuple[Word, str, Word]
Table = dict[tuple[int, str], int]  # the transitions that are decided
Place = tuple[int, Word]  # where a word leaves the table, and what is left of it
Step = tuple[int, list[int]]  # a line of the certificate, after its number

# Whether a relation says that left is at least as good as right, and right as left.
MEANING = {"~": (True, True), ">": (True, False), "<": (False, True), "|": (False, False)}
# The keys under which a word may have a value, and its types.
VALUES: dict[object, list[type]] = {
    "accepted": [bool],
    "score": [int, float, str],
    "cost": [int, float, str],
    "rank": [int],
    "category": [str],
}


class Flaw(Exception):
    """The certificate can be read, but is not a proof."""


def place(word: Word, table: Table) -> Place:
    state = 0
    for i, symbol in enumerate(word):
        if (state, symbol) not in table:
            return state, word[i:]
        state = table[state, symbol]
    return state, ()


def contradictory(comparisons: list[Comparison], table: Table) -> bool:
    """Whether "at least as good as" is denied of two places, but follows by transitivity."""
    granted: dict[Place, set[Place]] = defaultdict(set)
    denied: dict[Place, set[Place]] = defaultdict(set)
    for left, relation, right in comparisons:
        p, q = place(left, table), place(right, table)
        forth, back = MEANING[relation]
        (granted if forth else denied)[p].add(q)
        (granted if back else denied)[q].add(p)
    for start in denied:
        reached, todo = {start}, [start]
        while todo:
            more = granted[todo.pop()] - reached
            reached |= more
            todo += more
        if reached & denied[start]:
            return True
    return False


def check(comparisons: list[Comparison], max_states: int, alphabet: list[str], steps: Iterable[Step]) -> None:
    """Raises a Flaw unless the steps refute every table of at most max_states states."""
    unproved: list[tuple[Table, int]] = (
        [({}, 1)] if max_states > 0 else []
    )  # tables with their sizes, the next one last
    for line, (state, symbol, *listed) in steps:
        if not unproved:
            raise Flaw(f"line {line}: a step follows the end of the proof")
        table, states = unproved.pop()
        if state >= states or symbol >= len(alphabet) or (state, alphabet[symbol]) in table:
            raise Flaw(f"line {line}: the step names no open transition")
        cases = range(min(states + 1, max_states))
        if len(set(listed)) < len(listed) or not all(target in cases for target in listed):
            raise Flaw(f"line {line}: a target is listed twice, or is not a case")
        extended = {target: {**table, (state, alphabet[symbol]): target} for target in cases}
        for target in cases:
            if target not in listed and not contradictory(comparisons, extended[target]):
                raise Flaw(f"line {line}: case {target} is not listed, and is not contradictory")
        unproved += [(extended[target], max(states, target + 1)) for target in reversed(listed)]
    if unproved:
        raise Flaw("the certificate ends before its proof does")


def read_sample(path: str) -> list[Comparison]:
    comparisons, kinds = [], set()
    first: dict[Any, Word] = {}  # the first word with each label, score or class
    with open(path, encoding="utf-8") as lines:
        for number, line in enumerate(lines, 1):
            entry = json_object(line)
            if entry.keys() == {"alphabet"}:
                continue
            words = [tuple(entry.pop(key)) for key in ("left", "right", "word") if is_names(entry.get(key))]
            entry.pop("weight", None)
            kind, value = entry.popitem() if len(entry) == 1 else (None, None)
            kinds.add(kind)
            if (
                len(kinds) == 1
                and len(words) == 2
                and kind == "relation"
                and isinstance(value, str)
                and value in MEANING
            ):
                comparisons.append((words[0], value, words[1]))
            elif len(kinds) == 1 and len(words) == 1 and type(value) in VALUES.get(kind, ()):
                comparisons.append((words[0], "~", first.setdefault(value, words[0])))
            else:
                raise ValueError(f"{path}: line {number} is not as 'mcpdfa convert --format jsonl' writes it")
    # Values contradict each other exactly if two that differ meet in one place. Any chain of them says that.
    return comparisons + [(word, ">", following) for word, following in pairwise(first.values())]


def read_header(line: bytes, idle: Sequence[str], chosen: Sequence[str]) -> tuple[int, list[str]]:
    header = json_object(line.decode("utf-8"))
    version, max_states, alphabet = header.get("version"), header.get("max_states"), header.get("alphabet", "")
    assumed = header.get("assumed_idle", [])
    if header.get("format") != "pdfa-refutation" or type(version) is not int or version != 1:
        raise ValueError("line 1: not a certificate of version 1")
    if type(max_states) is not int or not 0 <= max_states <= 1_000_000:
        raise ValueError("line 1: max_states must be a whole number from 0 to 1000000")
    if not is_names(alphabet) or len(set(alphabet)) < len(alphabet):
        raise ValueError("line 1: the alphabet must be a list of distinct strings")
    if not is_names(assumed) or len(set(assumed)) < len(assumed):
        raise ValueError("line 1: assumed_idle must be a list of distinct strings")
    for symbol in assumed:
        if symbol not in idle:
            raise Flaw(f"line 1: the proof assumes that {json.dumps(symbol)} is idle, and that was not granted")
    if "assumed_propositions" in header:
        mattering = header["assumed_propositions"]
        if not is_names(mattering) or len(set(mattering)) < len(mattering):
            raise ValueError("line 1: assumed_propositions must be a list of distinct strings")
        if mattering and not (chosen and set(chosen) <= set(mattering)):
            raise Flaw(f"line 1: the proof assumes that only {json.dumps(mattering)} matter, and that was not granted")
    return max_states, [cut(symbol, chosen) for symbol in alphabet]


def read_steps(lines: Iterable[bytes]) -> Iterator[Step]:
    for number, line in enumerate(lines, 2):
        fields = [field for field in line.removesuffix(b"\n").removesuffix(b"\r").split(b" ") if field]
        if len(fields) == 1 or not all(re.fullmatch(rb"0*[0-9]{1,9}", field) for field in fields):
            raise ValueError(f"line {number}: expected STATE SYMBOL TARGET...")
        if fields:
            yield number, [int(field) for field in fields]


def json_object(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def is_names(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)


def items(names: str) -> list[str]:
    """The names between commas. One that has a comma of its own is in quotes or in brackets."""
    found = re.findall(r'\s*("(?:\\.|[^"\\])*"|(?:\([^()]*\)|\[[^][]*\]|[^,])+)', names)
    return [json.loads(item) if item.startswith('"') else item.strip() for item in found]


def cut(symbol: str, chosen: Sequence[str]) -> str:
    """A name for the chosen propositions that hold at a step. If none are chosen, the symbol stays."""
    if not chosen:
        return symbol
    holding = items(symbol[1:-1]) if symbol.startswith("{") and symbol.endswith("}") else [symbol]
    return json.dumps(sorted(set(holding) & set(chosen)))


def assume(word: Word, idle: Sequence[str], chosen: Sequence[str]) -> Word:
    """The word as it is read by a model that keeps to the assumptions."""
    struck = {cut(symbol, chosen) for symbol in idle}
    return tuple(step for step in (cut(symbol, chosen) for symbol in word) if step not in struck)


def judge(
    sample_path: str, certificate_path: str, idle: Sequence[str] = (), chosen: Sequence[str] = ()
) -> tuple[int, str]:
    """Returns an exit code and what to say."""
    try:
        comparisons = [
            (assume(u, idle, chosen), relation, assume(v, idle, chosen)) for u, relation, v in read_sample(sample_path)
        ]
        with open(certificate_path, "rb") as file:
            lines = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            max_states, alphabet = read_header(lines.readline(), idle, chosen)
            check(comparisons, max_states, alphabet, read_steps(lines))
    except Flaw as flaw:
        return 1, f"Not certified: {flaw}."
    except (OSError, EOFError, ValueError, zlib.error) as error:
        return 2, f"Unreadable: {error}."
    assumption = "".join(f", assuming that {json.dumps(symbol)} changes no state" for symbol in idle)
    if chosen:
        assumption += f", assuming that only {json.dumps(chosen)} matter"
    return 0, f"Certified: the sample needs more than {max_states} state{'s' * (max_states != 1)}{assumption}."


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sample")
    parser.add_argument("certificate")
    parser.add_argument("--idle", action="append", default=[], metavar="SYMBOL")
    parser.add_argument("--propositions", action="extend", type=items, default=[], metavar="A,B")
    arguments = parser.parse_args()
    code, verdict = judge(arguments.sample, arguments.certificate, arguments.idle, arguments.propositions)
    print(verdict, file=sys.stderr if code == 2 else sys.stdout)
    sys.exit(code)
