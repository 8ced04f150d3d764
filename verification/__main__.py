"""Run the proofs and the studies of convergence: python -m verification [NAME ...].

A NAME chooses those whose name or method contains it, as `drains` or `fem.failure`.
"""

import sys
import time

from verification.convergence import STUDIES
from verification.every_proof import PROOFS
from verification.proof import ROUNDING


def of_proof(proof):
    error = abs(proof.run().difference)
    loose = proof.allowed > ROUNDING and proof.allowed >= 100 * error
    return f"{error:.2g}, of {proof.allowed:g} allowed" + ", which is loose" * loose


def of_study(study):
    orders = ", ".join(f"{order:.2f}" for order in study.run()[1])
    return f"order {orders}, of {study.order:g} expected"


def main(words):
    cases = [(p, p.methods, of_proof) for proofs in PROOFS.values() for p in proofs]
    cases += [(study, study.method, of_study) for study in STUDIES]
    chosen = [
        (case, report)
        for case, methods, report in cases
        if not words or any(word in f"{case.name} {methods}" for word in words)
    ]
    if not chosen:
        sys.exit(f"No proof has {' or '.join(words)} in its name or method.")
    misses = 0
    for case, report in chosen:
        began = time.process_time()
        try:
            line = f"{case.name}: {report(case)}"
        except AssertionError as miss:
            line, misses = f"MISSED: {miss}", misses + 1
        print(f"{line} ({time.process_time() - began:.1f} s)", flush=True)
    if misses:
        sys.exit(f"{misses} of {len(chosen)} missed.")


if __name__ == "__main__":
    main(sys.argv[1:])
