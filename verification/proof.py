"""A proof: a result of the package beside an independent one.

The book's verification page and `test_proofs.py` both run every proof.
"""

import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

EXACT = "Closed form"
PUBLISHED = "Published"
SOFTWARE = "Other software"
SEPARATE = "Separate calculation"
BALANCE = "Conservation law"

PROOFS = defaultdict(list)  # by the module that holds them


class Finding(NamedTuple):
    """The worst of a proof's values."""

    expected: float
    ours: float
    difference: float
    count: int


@dataclass(frozen=True)
class Proof:
    methods: str
    quantity: str
    kind: str
    reference: str
    allowed: float
    relative: bool
    compute: Callable  # gives the expected values, and ours

    def run(self):
        """Raises an AssertionError on a miss."""
        with warnings.catch_warnings():
            # Some references start from zero stress, as textbooks do.
            warnings.filterwarnings("ignore", ".*void ratio below zero")
            expected, ours = (np.ravel(v).astype(float) for v in self.compute())
        assert expected.shape == ours.shape and expected.size
        differences = (ours - expected) / (expected if self.relative else 1)
        worst = np.abs(differences).argmax()  # a NaN comes first
        found = Finding(expected[worst], ours[worst], differences[worst], ours.size)
        assert abs(found.difference) <= self.allowed, f"{self.quantity}: {found}"
        return found


def proof(methods, quantity, kind, reference, *, within=None, share=None):
    """`within` is in the quantity's unit, and `share` is of the expected value."""

    def register(compute):
        part = compute.__module__.rpartition(".")[2]
        PROOFS[part].append(
            Proof(
                methods, quantity, kind, reference, within or share, not within, compute
            )
        )
        return compute

    return register
