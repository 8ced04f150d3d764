import math
from dataclasses import replace

import pytest

import consolnb as cn
from verification import errata, page
from verification.proof import PROOFS

ALL = [proof for proofs in PROOFS.values() for proof in proofs]
# These read or write files, or only combine methods that have a proof of their own.
WITHOUT_PROOF = {
    "read_oedometer", "read_readings", "read_retention", "write_vtk",
    "columns.compare", "columns.design", "seepage.least_embedment",
    "terzaghi.approximate_degree", "terzaghi.approximate_time_factor",
    "terzaghi.partial_sum",
}  # fmt: skip


@pytest.mark.parametrize("proof", ALL, ids=lambda proof: proof.compute.__name__)
def test_proof(proof):
    assert abs(proof.run().difference) <= proof.allowed


def test_every_method_has_a_proof():
    parts = "terzaghi", "biot", "fem", "columns", "unsaturated", "seepage", "walls"
    modules = {"": cn} | {f"{part}.": getattr(cn, part) for part in parts}
    methods = {
        prefix + name
        for prefix, module in modules.items()
        for name in module.__all__
        if name.islower() and callable(getattr(module, name))
    }
    proved = {name for proof in ALL for name in proof.methods.split()}
    assert methods - proved == WITHOUT_PROOF


@pytest.mark.parametrize("ours", [1.2, math.nan])
def test_a_miss_stops_the_page(ours, monkeypatch):
    wrong = replace(ALL[0], compute=lambda: ([1, 1], [1, ours]))
    monkeypatch.setitem(PROOFS, "settlement", [wrong])
    with pytest.raises(AssertionError):
        page.verification("settlement")


@pytest.mark.parametrize("source", errata.ERRATA)
def test_each_erratum_is_a_real_difference(source):
    for slip in errata.ERRATA[source]:
        assert 0.01 < abs(slip.compute() / slip.printed - 1) < math.inf, slip.what
