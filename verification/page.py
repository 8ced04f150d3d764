"""The proofs and the errata as tables for the book."""

from html import escape

from IPython.display import HTML

from consolnb._display import significant
from verification.errata import ERRATA
from verification.proof import PROOFS


def _table(headings, rows):
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = "".join(
        f"<tr><td>{first}<br><small>{escape(remark)}</small></td>"
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for first, remark, *cells in rows
    )
    return HTML(
        f'<div class="cn-table cn-ledger"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _gap(size, relative):
    text = f"{size * (100 if relative else 1):z.2g}".replace("e-0", "e-")
    return text.replace("-", "\N{MINUS SIGN}") + "\u00a0%" * relative


def verification(part):
    """Runs the proofs of one part, and raises on a miss."""
    rows = []
    for proof in PROOFS[part]:
        found = proof.run()
        names = ", ".join(f"<code>{name}</code>" for name in proof.methods.split())
        several = f" The worst of {found.count}." if found.count > 1 else ""
        rows.append(
            (
                f"{names}: {escape(proof.quantity)}",
                f"{proof.kind}. {proof.reference}.{several}",
                significant(found.expected, 6),
                significant(found.ours, 6),
                f"{_gap(found.difference, proof.relative)} "
                f"({_gap(proof.allowed, proof.relative)})",
            )
        )
    assert rows, f"No part is called {part!r}."
    return _table(
        ("Method and reference", "Expected", "Ours", "Difference (allowed)"), rows
    )


def errata(source):
    rows = [
        (
            escape(slip.what),
            slip.reason,
            f"{slip.printed:g}",
            significant(slip.compute()),
        )
        for slip in ERRATA[source]
    ]
    return _table(("Quantity, and the likely reason", "Printed", "Ours"), rows)
