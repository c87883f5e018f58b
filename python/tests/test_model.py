import itertools
import json
import pickle
import shutil

import pytest

import mcpdfa


def test_ranks_and_relations_are_the_commands(data, garden, command):
    words = ["".join(word) or "ε" for length in range(4) for word in itertools.product("dot", repeat=length)]
    report = json.loads(command("rank", "--format=json", data / "models/garden.json", *words))
    for row in report["words"]:
        assert (garden.run(row["word"]), garden.rank(row["word"])) == (row["state"], row["rank"])
    for row in report["relations"]:
        assert garden.relate(row["left"], row["right"]) == row["relation"]


@pytest.mark.parametrize("word", ["td", "t d", "t -> d", "['t', 'd']", iter("td"), [{"t"}, {"d": True, "o": False}]])
def test_each_way_to_write_a_word(garden, word):
    assert garden.run(word) == 5


def test_a_string_of_names_is_not_read_by_letters():
    model = mcpdfa.solve([(["ab"], ">", ["a", "b"])]).model
    assert model.relate("ab", "a b") == ">"


def test_accents_may_be_decomposed():
    model = mcpdfa.solve([(["cafe\u0301"], ">", [])]).model
    assert model.relate(["cafe\u0301"], ["caf\xe9"]) == "~"


@pytest.mark.parametrize("word", ["tx", ["td"], [{"t", "d"}], [set()], [None]])
def test_an_unknown_symbol_is_an_error(garden, word):
    with pytest.raises(mcpdfa.UnknownSymbol):
        garden.rank(word)


def test_other_slips_are_errors(garden):
    with pytest.raises(IndexError):
        garden.step(-1, "t")
    with pytest.raises(IndexError):
        garden.relate_ranks(0, 4)
    with pytest.raises(TypeError):
        garden.rank({"t"})
    with pytest.raises(mcpdfa.Error, match="no DFA"):
        garden.accepts("t")


def test_worth(garden):
    assert [garden.worth(garden.run(word)) for word in ["td", "do", "t", ""]] == [2, 1, 1, 0]


@pytest.mark.parametrize("name", ["model.json", "model.dot"])
def test_a_saved_model_loads(garden, tmp_path, name):
    garden.save(tmp_path / name)
    assert mcpdfa.Model.load(tmp_path / name) == garden


def test_the_rewards_of_a_reward_machine_are_gains_in_worth(garden, tmp_path):
    path = tmp_path / "garden.txt"
    with pytest.raises(mcpdfa.Error, match="--order total"):
        garden.save(path, format="reward-machine")
    garden.save(path, format="reward-machine", order="total")
    initial, _, *lines = [eval(line, {"ConstantRewardFunction": int}) for line in path.read_text().splitlines()]
    assert initial == garden.initial
    assert {reward for *_, reward in lines} == {0, 1}
    for state, to, _, reward in lines:
        assert reward == garden.worth(to) - garden.worth(state)


def test_a_model_survives_pickling(garden):
    assert {pickle.loads(pickle.dumps(garden)), garden} == {garden}


def test_bad_files(garden, data, tmp_path):
    with pytest.raises(mcpdfa.Error, match="line 1: not a model"):
        mcpdfa.Model.load(data / "garden.pref")
    with pytest.raises(mcpdfa.Error, match="missing"):
        garden.save(tmp_path / "missing/m.json")


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_a_notebook_draws_a_result(data):
    assert "<svg" in mcpdfa.solve(data / "garden.pref")._repr_svg_()


def test_without_graphviz_there_is_the_table(garden, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert garden._repr_svg_() is None
    assert "r0 is better than r1 and r2" in str(garden)
