"""Writes Python data as JSON Lines, one line for each row.

Nothing is guessed here. The command decides what the columns mean, as it does
for a file, and a line number in its messages is the number of a row, from 1.
"""

import datetime
import decimal
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Set
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable


@runtime_checkable
class Frame(Protocol):
    """The part of a pandas DataFrame that is used, so that pandas need not be installed."""

    @property
    def columns(self) -> Any: ...
    @property
    def index(self) -> Any: ...
    def itertuples(self, index: bool, name: None) -> Iterable[tuple[Any, ...]]: ...


FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = FilePath | Frame | Iterable[object]

SIGNS = (">", "<", "~", "|")


def answer_rows(table: Frame | Iterable[object]) -> Iterator[object]:
    """Yields the rows of a sample. A triple is (left, relation, right) or (left, right, sign)."""
    if isinstance(table, Mapping):
        raise TypeError("a sample is a path, a DataFrame or a list of rows, and not a mapping")
    for row in _rows(table):
        match row:
            case (left, right, str(sign)) if sign in SIGNS:
                yield {"left": left, "right": right, "relation": sign}
            case (left, relation, right):
                yield {"left": left, "right": right, "relation": relation}
            case _:
                yield row


def run_rows(table: Frame | Iterable[object]) -> Iterator[object]:
    """Yields the rows of a table of runs, which may also be a mapping from id to word."""
    if isinstance(table, Mapping):
        return ({"id": name, "word": word} for name, word in table.items())
    return iter(_rows(table))


def _rows(table: Frame | Iterable[object]) -> Iterable[object]:
    if not isinstance(table, Frame):
        return table
    if list(table.columns) == list(range(len(table.columns))):  # pandas numbers columns that have no names
        return table.itertuples(index=False, name=None)
    return _named_rows(table)


def _named_rows(frame: Frame) -> Iterator[dict[str, object]]:
    """Yields a frame's rows by the names of its columns. A named level of the index counts as a column."""
    names = [str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        raise ValueError(f"the frame has two columns of one name: {', '.join(names)}")
    levels = [name for name in frame.index.names if name is not None and str(name) not in names]
    keys = [frame.index.get_level_values(name) for name in levels]
    header = [*map(str, levels), *names]
    for *key, cells in zip(*keys, frame.itertuples(index=False, name=None), strict=True):
        yield dict(zip(header, [*key, *cells], strict=True))


class Encoder(json.JSONEncoder):
    """Encodes sets, dates and the values of NumPy and pandas as well, and notes whether it has met a set."""

    met_set = False

    def default(self, o: object) -> object:
        if isinstance(o, Set):
            self.met_set = True
            return sorted(o, key=str)
        if type(o).__name__ in ("NAType", "NaTType"):  # the missing values of pandas
            return None
        if isinstance(o, datetime.date | datetime.time):
            return o.isoformat()
        if isinstance(o, datetime.timedelta):
            return o.total_seconds()
        if isinstance(o, decimal.Decimal):
            return str(o)
        if hasattr(o, "tolist"):
            return o.tolist()
        if isinstance(o, Iterable) and not isinstance(o, bytes | bytearray):
            return list(o)
        raise TypeError(f"mcpdfa cannot read {o!r}: use strings, numbers, lists and sets")

    def _cells(self, row: object) -> object:
        if isinstance(row, Mapping):
            return {name: self._cell(cell) for name, cell in row.items()}
        return [self._cell(cell) for cell in row] if isinstance(row, list | tuple) else row

    def _cell(self, cell: object) -> object:
        """Prints a set that fills a cell, so that it is one step. As an array it could be read as a sequence."""
        if not isinstance(cell, Set):
            return cell
        return "{" + json.dumps(self.default(cell), default=self.default, ensure_ascii=False)[1:-1] + "}"

    def write(self, rows: Iterable[object], path: Path) -> None:
        """Writes a line for each row. No rows make a table that has only a header."""
        with path.open("w", encoding="utf-8") as file:
            file.writelines(self.encode(self._cells(row)) + "\n" for row in rows)
            if file.tell() == 0:
                file.write("left,right,relation\n")
