import doctest
import re
import subprocess
import sys

import pytest


def test_the_page_on_python(repository):
    failed, attempted = doctest.testfile(str(repository / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert failed == 0 < attempted


@pytest.mark.parametrize("seed", ["1", "2"])
def test_the_bee_plans_nearly_as_well_as_with_the_truth(repository, seed):
    output = subprocess.check_output([sys.executable, repository / "python/examples/bee.py", seed], text=True)
    chance, learnt, best = map(float, re.findall(r"\d\.\d+", output))
    assert chance < 0.98 * best <= learnt <= best
