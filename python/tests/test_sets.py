"""Steps that are sets of propositions."""

import itertools
import json
import random

import pandas as pd
import pytest

import mcpdfa

NAMES = ["coffee", "plant", "rain, heavy"]
SETS = [set(names) for size in range(4) for names in itertools.combinations(NAMES, size)]


def score(word):
    """Coffee is good, unless a plant is ever broken."""
    seen = set().union(*word)
    return 0 if "plant" in seen else 2 if "coffee" in seen else 1


@pytest.fixture(scope="module")
def runs():
    rng = random.Random(1)
    return {number: [{name for name in NAMES if rng.random() < 0.25} for _ in range(3)] for number in range(80)}


@pytest.fixture(scope="module")
def answers(runs):
    pairs = itertools.pairwise(runs)
    return [(i, "~><"[(score(runs[i]) > score(runs[j])) - (score(runs[i]) < score(runs[j]))], j) for i, j in pairs]


@pytest.fixture(scope="module")
def model(runs, answers):
    return mcpdfa.solve(answers, runs=runs, order="total", jobs=1).model


def test_a_model_decides_every_set(model):
    assert (len(model), model.propositions) == (3, ("coffee", "plant"))
    for word in itertools.product([*SETS, {"coffee", "new"}], repeat=2):
        assert model.worth(model.run(word)) == score(word)


@pytest.mark.parametrize(
    "step",
    ["coffee", "{ coffee }", ["coffee", "new"], ("coffee",), {"coffee": 1, "plant": 0}, frozenset(["coffee"])],
)
def test_each_way_to_write_a_step(model, step):
    assert model.worth(model.step(model.initial, step)) == 2
    assert model.worth(model.step(model.run([{"plant"}]), step)) == 0


def test_steps_are_the_commands(model, command, tmp_path):
    model.save(tmp_path / "model.json")
    assert mcpdfa.Model.load(tmp_path / "model.json") == model
    for row in json.loads(command("rank", "--format=json", tmp_path / "model.json", *model.alphabet))["words"]:
        assert model.run(row["word"]) == row["state"]


def test_a_log_with_a_column_for_each_proposition(runs, answers, model):
    rows = [{"run": i} | {name: name in step for name in NAMES} for i, word in runs.items() for step in word]
    assert mcpdfa.verify(answers, model, runs=pd.DataFrame(rows))
    result = mcpdfa.solve(answers, runs=pd.DataFrame(rows).astype(int), propositions=NAMES)
    assert (len(result.model), result.assumed_propositions) == (3, tuple(NAMES))


def test_a_suggested_word_can_be_answered():
    answers = [([{"a", "b"}], ">", [set()])]
    question = mcpdfa.suggest(answers)
    model = mcpdfa.solve([*answers, (question.left, ">", question.right)]).model
    assert (model.alphabet, model.relate(question.left, question.right)) == (("{a,b}", "{}"), ">")


@pytest.mark.parametrize("known", [0, 20])
def test_suggested_runs_come_back_as_their_keys(runs, answers, known):
    pairs = [(left, right) for left, right in mcpdfa.suggest(answers[:known], runs=runs, count=3)]
    assert len(set(pairs)) == 3
    assert set(itertools.chain(*pairs)) <= runs.keys()


def test_an_oracle_answers_suggested_runs(runs, answers, model):
    for pair in mcpdfa.suggest(answers, runs=runs, count=3, oracle=model).pairs:
        assert pair.relation == model.relate(runs[pair.left], runs[pair.right])


def test_no_pair_of_runs_is_left():
    assert not mcpdfa.suggest([("x", ">", "y")], runs={"x": ["a"], "y": []}, count=1)


def test_the_milestones_give_each_run_the_models_rank(runs, answers):
    def holds(values, true):
        return all((name in true) == value for name, value in values.items())

    def met(terms, step, before):
        return any(holds(term.propositions, step) and holds(term.milestones, before) for term in terms)

    result = mcpdfa.fit(answers, runs=runs, jobs=1)
    assert sorted(milestone.text for milestone in result.milestones) == ["coffee", "plant"]
    for word in runs.values():
        reached = set()
        for step in word:
            reached |= {milestone.name for milestone in result.milestones if met(milestone.reached, step, reached)}
        assert any(holds(values, reached) for values in result.rank_rules[result.model.rank(word)].when)


def test_what_a_fit_rests_on(runs, answers):
    result = mcpdfa.fit(answers, runs=runs, resample=2, folds=2, jobs=1)
    assert len(result.cross_validation.parts) == 2
    assert {part.milestone for part in result.milestone_support} == {"m1", "m2"}
    assert (result.resample.refits, len(result.resample.states)) == (2, 2)
    assert max(edge.decisive_runs for edge in result.edges) > 5


def test_a_set_in_a_cell_is_one_step():
    log = pd.DataFrame({"id": [1, 1, 2], "event": [{"b", "pick up"}, set(), {"b"}], "label": [True, True, False]})
    assert set(mcpdfa.solve(log).model.alphabet) == {"{b,pick up}", "{}", "{b}"}
    assert mcpdfa.solve([({"a", "b"}, ">", [])]).model.alphabet == ("{a,b}",)
