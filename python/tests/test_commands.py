import datetime
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import mcpdfa

CHAIN = [(["t", "d"], ">", ["t"]), (["t"], ">", [])]
CYCLE = [("a", ">", "b"), ("b", ">", "c"), ("c", ">", "a")]


def test_solve_gives_what_the_command_gives(data, command):
    result = mcpdfa.solve(data / "garden.pref", jobs=1)
    assert result.json == json.loads(command("solve", "-j1", "--format=json", data / "garden.pref"))
    assert (result.minimal, result.lower_bound, len(result.model), result.stopped) == (True, 6, 6, False)
    assert str(result).endswith("Minimal: 6 states; 5 states are impossible.")


@pytest.mark.parametrize(
    "sample",
    [
        CHAIN,
        (row for row in CHAIN),
        [("td", ">", "t"), ("", "<", "t")],
        [(("t", "d"), ("t",), ">"), (np.array(["t"]), "left", ())],
        [{"chosen": ["t", "d"], "rejected": ["t"]}, {"chosen": ["t"], "rejected": []}],
        [{"word": "td", "score": np.float32(2.5)}, {"word": "t", "score": np.int64(1)}, {"word": "", "score": 0}],
        pd.DataFrame(CHAIN),
        pd.DataFrame(CHAIN, columns=["left", "relation", "right"], index=[7, 3]),
        pd.DataFrame({"trace": ["td", "t", ""], "reward": [3, 2, 1]}).set_index("trace"),
    ],
)
def test_each_form_of_a_sample(sample):
    result = mcpdfa.solve(sample, timeout=datetime.timedelta(minutes=1))
    assert (result.minimal, len(result.model)) == (True, 3)
    assert [result.model.relate(*pair) for pair in [("td", "t"), ("", "t"), ("td", "")]] == [">", "<", ">"]


def test_symbols_stay_exact():
    odd = ["007", "a,b", 'say "no"', "line\nbreak", "--help", "größe", "$(true)"]
    model = mcpdfa.solve([([symbol], ">", []) for symbol in odd] + [(["x,y"], "~", [])], idle=["x,y"]).model
    assert set(model.alphabet) == {*odd, "x,y"}
    assert {model.relate([symbol], ["x,y"]) for symbol in odd} == {">"}


def test_labelled_words_give_a_dfa():
    model = mcpdfa.solve([([0, 1], True), ([0], False), ([], np.False_), ([1], True)]).model
    assert [model.accepts(word) for word in ([0, 1], np.array([0]), "1")] == [True, False, True]


def test_frames_read_as_their_files_do(data):
    answers, log = data / "errand/answers.csv", data / "errand/log.csv"
    want = mcpdfa.solve(answers, runs=log, idle="idle", jobs=1)
    got = mcpdfa.solve(pd.read_csv(answers), runs=pd.read_csv(log), idle="idle", jobs=1)
    assert (got.model, got.assumed_idle) == (want.model, ("idle",))


def test_a_frame_with_times_and_missing_values():
    times = pd.to_datetime(["2020-01-02", "2020-01-01", "2020-01-01"])
    log = pd.DataFrame({"id": [1, 1, 2], "time": times, "event": ["b", "a", "a"]})
    log["label"] = pd.array([True, None, False], dtype="boolean")
    assert mcpdfa.verify(log, mcpdfa.solve([("ab", True), ("ba", False), ("a", False)]).model).accuracy == 1


def test_options_of_each_kind():
    rows = [{"x": "td", "y": "t", "z": 0}, {"x": "", "y": "t", "z": 1}]
    result = mcpdfa.solve(rows, columns=["x", "y", "z"], labels={0: "left", 1: "right"}, k=3, stats=True, all=False)
    assert result.model.relate("td", "") == ">"
    assert "model found by" in result.text


def test_broken_lines_are_rows_from_one():
    result = mcpdfa.solve([CYCLE[0], CYCLE[0], ("a", "<", "b")], max_errors=1)
    assert result.broken_lines == (3,)


def test_attempts(data):
    result = mcpdfa.solve(data / "running-example.pref", formula="plain", engine="sat", jobs=1, attempts=True)
    [last] = [attempt for attempt in result.attempts if attempt.k == len(result.model) - 1]
    assert (last.engine, last.result) == ("sat", "refuted")
    assert last.clauses > 0


def test_all_minima(data):
    path = data / "samples/few-1.pref"
    result = mcpdfa.solve(CHAIN, all=True)
    assert result.models[0] == result.model
    assert all(mcpdfa.verify(CHAIN, model) for model in result.models)
    assert len(mcpdfa.solve(path, all=True, limit=2).models) == 2


def test_fit(data, command, garden, tmp_path):
    noisy = tmp_path / "noisy.pref"
    command(
        "generate", "--model", data / "models/garden.json", "--words=200", "--noise=0.1", "--comparisons=5", "-o", noisy
    )
    result = mcpdfa.fit(noisy, test=[("td", ">", "t"), ("t", ">", "td")], jobs=1)
    assert (len(result.model), result.minimal, result.answers) == (6, False, 1000)
    assert result.mistake_lines == tuple(broken.line for broken in mcpdfa.verify(noisy, garden).broken)
    assert [size.states for size in result.sizes if size.chosen] == [6]
    assert result.test.accuracy == 0.5


def test_learn():
    result = mcpdfa.learn(CYCLE, algorithm="edsm", drop_conflicts=True)
    assert not result.minimal
    assert [broken.line for broken in mcpdfa.verify(CYCLE, result.model).broken] == list(result.broken_lines) != []


def test_verify(data, garden, tmp_path):
    wrong = mcpdfa.verify([("td", ">", "t"), ("t", ">", "do")], garden)
    assert (bool(wrong), wrong.accuracy) == (False, 0.5)
    assert wrong.broken == (mcpdfa.Broken(line=2, sample="t > do", model="t | do"),)

    sample, proof = data / "garden.pref", tmp_path / "garden.cert"
    model = mcpdfa.solve(sample, certificate=proof).model
    assert mcpdfa.verify(sample, model, certificate=proof).minimal
    alone = mcpdfa.verify(sample, certificate=proof)
    assert (bool(alone), alone.consistent, alone.certificate.max_states) == (True, None, 5)


def test_suggest_until_nothing_is_left(data):
    truth = mcpdfa.Model.load(data / "models/running-example.json")
    answers = [("a", truth.relate("a", "b"), "b")]
    while question := mcpdfa.suggest(answers, max_states=4, jobs=1):
        answers.append((question.left, truth.relate(question.left, question.right), question.right))
    assert "Nothing to ask" in str(question)
    assert mcpdfa.verify(data / "running-example.pref", mcpdfa.solve(answers).model)


def test_suggest_with_an_oracle(garden, tmp_path):
    answers = tmp_path / "answers.pref"
    answers.write_text("alphabet: d o t\n")
    with pytest.warns(mcpdfa.StoppedWarning):
        result = mcpdfa.suggest(answers, oracle=garden, max_states=6, max_questions=3)
    assert result.stopped
    assert mcpdfa.verify(answers, result.model).entries == 3


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: mcpdfa.solve([*CHAIN, ("a", "!", "b")]), mcpdfa.Error, '^sample: line 3: unknown relation "!"'),
        (lambda: mcpdfa.solve("-missing.csv"), mcpdfa.Error, "-missing.csv: no such file"),
        (lambda: mcpdfa.solve(CHAIN, colour="red"), mcpdfa.Error, "unknown flag: --colour"),
        (lambda: mcpdfa.solve(CHAIN, max_states=2), mcpdfa.NoModel, "^No: 2 states are impossible"),
        (lambda: mcpdfa.solve(CYCLE), mcpdfa.NoModel, "use fit"),
        (lambda: mcpdfa.suggest(CYCLE), mcpdfa.NoModel, "line 3"),
        (lambda: mcpdfa.solve(CHAIN, output="model.json"), TypeError, "save"),
        (lambda: mcpdfa.solve({"left": [], "right": []}), TypeError, "mapping"),
        (lambda: mcpdfa.solve([([b"a"], True)]), TypeError, "cannot read b'a'"),
        (lambda: mcpdfa.solve(pd.DataFrame(CHAIN, columns=["x", "y", "x"])), ValueError, "two columns"),
    ],
)
def test_errors(call, kind, message):
    with pytest.raises(kind, match=message) as raised:
        call()
    assert raised.type is kind


def test_a_warning_points_at_the_caller():
    with pytest.warns(mcpdfa.CommandWarning, match="^sample: the weights are not used") as caught:
        mcpdfa.solve([{"chosen": "a", "rejected": "b", "weight": 2}])
    assert [warning.filename for warning in caught] == [__file__]


def test_no_other_package_is_imported():
    script = "import sys, mcpdfa; mcpdfa.solve([('a', True)]); print('pandas' in sys.modules, 'numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False False\n"
