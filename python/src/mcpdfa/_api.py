"""One function for each command.

A sample is a path, a pandas DataFrame, or a list of rows. A row is (left,
relation, right), (word, label), or a dict with a table's columns as its keys.
Further keywords are the command's flags: max_states=5 is --max-states 5.
With progress=True the progress is shown, and a function is called with each report of it.
"""

import json
from collections.abc import Mapping

from ._command import EXIT_NO, Command, Document, Progress, path_argument
from ._data import FilePath, Table
from ._model import Model
from ._results import Attempt, Fit, Pair, Result, Solution, Suggestion, T, Verification, decode


def solve(sample: Table, *, progress: Progress = False, **options: object) -> Solution:
    """Finds a smallest model that agrees with the sample, and proves that none is smaller.

    If a limit such as timeout stops the search, the result has the best model
    and the lower bound so far. It raises NoModel if the sample contradicts
    itself or needs more than max_states. With attempts=True the result lists
    each attempt at a size, and with a path they go to that file.
    """
    with Command("solve") as command:
        log = command.folder / "attempts.json"
        if options.get("attempts") is True:
            options["attempts"] = log
        command.run_for_json([command.table("sample", sample)], options, progress)
        written = command.result()
        documents = written if isinstance(written, list) else [written]
        rows = json.loads(log.read_text(encoding="utf-8")) if log.exists() else []
        attempts = tuple(decode(Attempt, row) for row in rows)
        return _learnt(Solution, command, documents[0], models=tuple(map(Model, documents)), attempts=attempts)


def fit(sample: Table, *, progress: Progress = False, **options: object) -> Fit:
    """Finds the model that best explains answers of which some are wrong. It proves nothing."""
    with Command("fit") as command:
        command.run_for_json([command.table("sample", sample)], options, progress)
        return _learnt(Fit, command, command.result())


def learn(sample: Table, *, progress: Progress = False, **options: object) -> Result:
    """Learns a consistent model in polynomial time, with no promise of the fewest states."""
    with Command("learn") as command:
        command.run_for_json([command.table("sample", sample)], options, progress)
        return _learnt(Result, command, command.result())


def verify(
    sample: Table, model: Model | FilePath | None = None, *, progress: Progress = False, **options: object
) -> Verification:
    """Checks a model, a certificate or both against a sample. A failed check is a false result, and no error."""
    with Command("verify") as command:
        arguments = [command.table("sample", sample)]
        if model is not None:
            arguments.append(_model_path(command, model))
        command.run_for_json(arguments, options, progress)
        document = command.result()
        return decode(Verification, document, passed=command.code == 0, text=command.report, json=document)


def suggest(
    sample: Table, *, oracle: Model | FilePath | None = None, progress: Progress = False, **options: object
) -> Suggestion:
    """Picks a pair of words to ask about next or, with runs and count, pairs of recorded runs.

    Ids come back as strings or, if runs is a mapping, as its keys. With oracle,
    a model answers the pairs of runs. Without count it answers until it is
    identified, and the sample must then be a .pref file.
    """
    with Command("suggest") as command:
        if oracle is not None:
            options["oracle"] = _model_path(command, oracle)
        command.run_for_json([command.table("sample", sample)], options, progress)
        nothing_to_ask = command.code == EXIT_NO and not command.notes  # a contradiction would be a note
        document = {} if nothing_to_ask and not command.output.exists() else command.result()
        return decode(
            Suggestion,
            document,
            pairs=_pairs(document, options.get("runs")),
            model=Model(document) if "states" in document else None,
            stopped=command.stopped,
            text=command.report,
            json=document,
        )


def _pairs(document: Document, runs: object) -> tuple[Pair, ...]:
    if "left" in document:
        return (decode(Pair, document),)
    keys = {str(key): key for key in runs} if isinstance(runs, Mapping) else {}
    return tuple(
        decode(Pair, pair, **{side: keys.get(pair[side], pair[side]) for side in ("left", "right")})
        for pair in document.get("pairs", ())
    )


def _model_path(command: Command, model: Model | FilePath) -> str:
    return command.document("model", model._document) if isinstance(model, Model) else path_argument(model)


def _learnt(kind: type[T], command: Command, document: Document, **given: object) -> T:
    """Makes a result of a model file, whose members "result" and "fit" hold the fields."""
    return decode(
        kind,
        document["result"] | document.get("fit", {}),
        model=Model(document),
        minimal=document["result"]["status"] == "minimal",
        stopped=command.stopped,
        text=command.report,
        json=document,
        **given,
    )
