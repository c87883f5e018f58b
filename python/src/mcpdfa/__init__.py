"""Finds the smallest preference automaton that explains pairwise comparisons of event sequences.

    result = mcpdfa.solve([(["t", "d"], ">", ["t"]), (["t"], ">", [])], timeout=10)
    result.model.relate(["t", "d"], [])  # ">"

The package runs the mcpdfa command, which is installed with it, and reads its JSON.
"""

import importlib.metadata

from ._api import fit, learn, solve, suggest, verify
from ._errors import CommandWarning, Error, NoModel, Stopped, StoppedWarning, UnknownSymbol
from ._model import Model
from ._results import (
    Accuracy,
    Attempt,
    Broken,
    Certificate,
    Dispute,
    Edge,
    Fit,
    Fold,
    Milestone,
    MilestoneSupport,
    Pair,
    RankRule,
    Rater,
    Resample,
    Result,
    Size,
    Solution,
    Suggestion,
    Support,
    Term,
    Verification,
)

__all__ = [
    "Accuracy",
    "Attempt",
    "Broken",
    "Certificate",
    "CommandWarning",
    "Dispute",
    "Edge",
    "Error",
    "Fit",
    "Fold",
    "Milestone",
    "MilestoneSupport",
    "Model",
    "NoModel",
    "Pair",
    "RankRule",
    "Rater",
    "Resample",
    "Result",
    "Size",
    "Solution",
    "Stopped",
    "StoppedWarning",
    "Suggestion",
    "Support",
    "Term",
    "UnknownSymbol",
    "Verification",
    "fit",
    "learn",
    "solve",
    "suggest",
    "verify",
]

try:
    __version__ = importlib.metadata.version(__name__)
except importlib.metadata.PackageNotFoundError:  # in a source tree
    __version__ = "unknown"
