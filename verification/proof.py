"""A proof: a result of the package beside an independent one.

The book's verification page runs every proof, and so does `python -m verification`.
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

# Allowed where only the rounding of floats differs, which varies between machines.
ROUNDING = 1e-10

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

    @property
    def name(self):
        return f"{self.compute.__module__.rpartition('.')[2]}.{self.compute.__name__}"

    def run(self):
        """Raises an AssertionError on a miss."""
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            warnings.simplefilter("error", RuntimeWarning)
            # Some references start from zero stress, as textbooks do.
            warnings.filterwarnings("ignore", ".*void ratio below zero")
            expected, ours = (np.ravel(v).astype(float) for v in self.compute())
        assert expected.shape == ours.shape and expected.size
        differences = (ours - expected) / (expected if self.relative else 1)
        worst = np.abs(differences).argmax()  # a NaN comes first
        found = Finding(
            *(v[worst].item() for v in (expected, ours, differences)), ours.size
        )
        assert abs(found.difference) <= self.allowed, (
            f"{self.name} allows {self.allowed:g}, but has {found}"
        )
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
