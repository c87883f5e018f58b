"""From an owner's noisy answers to a policy, for the bee of Rahmani and Fu's paper.

The bee has a short battery, and cannot pollinate in the rain. It flies at
random, and its owner compares the runs. The bee fits a model to the answers and
plans with it. The owner's true preference then judges the plan.

    python bee.py [SEED]
"""

import functools
import random
import statistics
import sys
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple, TypeVar

import mcpdfa

FLOWERS = {(0, 0): "daisy", (0, 2): "orchid", (2, 1): "tulip"}
SIDE, BATTERY = 3, 12
MOVES = (0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)
RAIN_STARTS, RAIN_STAYS = 0.3, 0.7
RUNS, ANSWERS, WRONG = 300, 1500, 0.1

Move = tuple[int, int]
Step = frozenset[str]
Done = tuple[str, ...]  # the kinds of flower that were pollinated, in order
Memory = TypeVar("Memory", bound=Hashable)  # a state of an automaton
NOTHING: Done = ()


class Garden(NamedTuple):
    """A state of the Markov decision process."""

    place: tuple[int, int] = (1, 1)
    rain: bool = False
    battery: int = BATTERY

    def outcomes(self, move: Move) -> Iterator[tuple[float, "Garden"]]:
        """Yields each next state with its probability."""
        x, y = self.place[0] + move[0], self.place[1] + move[1]
        place = (x, y) if 0 <= x < SIDE and 0 <= y < SIDE else self.place
        chance = RAIN_STAYS if self.rain else RAIN_STARTS
        yield chance, Garden(place, True, self.battery - 1)
        yield 1 - chance, Garden(place, False, self.battery - 1)

    def seen(self) -> Step:
        """Returns the propositions that hold. Nobody tells the bee that rain spoils a visit."""
        return frozenset(filter(None, [FLOWERS.get(self.place), "rain" if self.rain else None]))


def pollinate(done: Done, step: Step) -> Done:
    """Takes a step of the owner's true automaton."""
    return done if "rain" in step else done + tuple(step - set(done))


def pollinated(run: list[Step]) -> Done:
    return functools.reduce(pollinate, run, NOTHING)


def goal(done: Done) -> int:
    """The paper's goals: 1 is best and 4 is worst, and 2 and 3 are incomparable."""
    if done[:1] == ("tulip",):
        return 1 if len(done) > 1 else 3
    return 2 if len(done) > 1 else 4


def true_worth(done: Done) -> int:
    return {1: 2, 2: 1, 3: 1, 4: 0}[goal(done)]


def answer(left: list[Step], right: list[Step], rng: random.Random) -> str:
    """The owner compares two runs, and sometimes errs."""
    a, b = goal(pollinated(left)), goal(pollinated(right))
    truth = "~" if a == b else "|" if {a, b} == {2, 3} else ">" if a < b else "<"
    return rng.choice([sign for sign in "><~|" if sign != truth]) if rng.random() < WRONG else truth


def fly_at_random(rng: random.Random) -> list[Step]:
    garden, run = Garden(), []
    while garden.battery:
        chances, gardens = zip(*garden.outcomes(rng.choice(MOVES)), strict=True)
        [garden] = rng.choices(gardens, chances)
        run.append(garden.seen())
    return run


def plan(step: Callable[[Memory, Step], Memory], worth: Callable[[Memory], int]) -> Callable[[Garden, Memory], Move]:
    """Value iteration on the product of the garden and an automaton, backwards from an empty battery."""

    @functools.cache
    def value(garden: Garden, memory: Memory) -> float:
        return max(expected(garden, memory, move) for move in MOVES) if garden.battery else worth(memory)

    def expected(garden: Garden, memory: Memory, move: Move) -> float:
        return sum(p * value(after, step(memory, after.seen())) for p, after in garden.outcomes(move))

    return lambda garden, memory: max(MOVES, key=lambda move: expected(garden, memory, move))


def judge(policy: Callable[[Garden, Memory], Move], step: Callable[[Memory, Step], Memory], initial: Memory) -> float:
    """Returns the exact expected worth of a policy to the owner."""

    @functools.cache
    def value(garden: Garden, memory: Memory, done: Done) -> float:
        if not garden.battery:
            return true_worth(done)
        return sum(
            p * value(after, step(memory, after.seen()), pollinate(done, after.seen()))
            for p, after in garden.outcomes(policy(garden, memory))
        )

    return value(Garden(), initial, NOTHING)


def main(seed: int) -> None:
    rng = random.Random(seed)
    runs = {number: fly_at_random(rng) for number in range(RUNS)}
    pairs = [rng.sample(range(RUNS), 2) for _ in range(ANSWERS)]
    answers = [(i, answer(runs[i], runs[j], rng), j) for i, j in pairs]

    result = mcpdfa.fit(answers, runs=runs, jobs=1)  # with one core, the same answers give the same model
    model = result.model
    print(f"fitted: {len(model)} states, with {result.noise:.0%} of the answers wrong")

    learnt = judge(plan(model.step, model.worth), model.step, model.initial)
    best = judge(plan(pollinate, true_worth), pollinate, NOTHING)
    chance = statistics.mean(true_worth(pollinated(run)) for run in runs.values())
    print(f"worth: {chance:.3f} at random, {learnt:.3f} planned with the model, {best:.3f} with the truth")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1)
