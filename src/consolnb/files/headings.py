"""What a column's heading says: the quantity, in English or French, and its unit."""

import re
import unicodedata
from dataclasses import dataclass, replace

from consolnb import units
from consolnb.files.sheet import Cell
from consolnb.unsaturated.fitting import SUCTION_UNITS


def _table(factors: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in factors.items() for name in names.split()}


_KILOGRAM = 9.80665e-3  # kN
STRESSES = _table({
    "kpa kn/m2 knm-2 kn.m-2": 1,
    "pa n/m2": 1e-3,
    "mpa mn/m2 n/mm2": units.MPa,
    "bar bars dan/cm2": units.bar,
    "kg/cm2 kgf/cm2 ksc": _KILOGRAM / units.cm**2,
    "t/m2 tf/m2": 1000 * _KILOGRAM,
    "psf lb/ft2 lbf/ft2": units.psf,
    "ksf kip/ft2": 1000 * units.psf,
    "tsf ton/ft2 tons/ft2 t/ft2": units.tsf,
    "psi": 144 * units.psf,
})  # fmt: skip
LENGTHS = _table({
    "mm millimetres millimeters": units.mm,
    "cm": units.cm,
    "m metres meters mngf maod mod mnap mngm": 1,
    "in inch inches": units.inch,
    "ft feet": units.ft,
    "um μm microns": 1e-6,
    "1/100mm 0.01mm 0,01mm 10-2mm": 1e-5,
    "1/1000mm 0.001mm 0,001mm 10-3mm": 1e-6,
})  # fmt: skip
TIMES = _table({
    "s sec secs second seconds seconde secondes": 1,
    "min mins mn minute minutes mm:ss": units.minute,
    "h hr hrs hour hours heure heures hh:mm h:mm hh:mm:ss h:mm:ss": units.hour,
    "d day days j jour jours": units.day,
    "week weeks semaine semaines": 7 * units.day,
    "month months mois": units.month,
    "yr yrs year years an ans annees": units.year,
})  # fmt: skip
RATIOS = _table({"% percent pct": 0.01, "- fraction": 1})
_HEADS = _table({
    "hpa mbar": SUCTION_UNITS["hPa"],
    "m mh2o": SUCTION_UNITS["m"],
    "cm cmh2o": SUCTION_UNITS["cm"],
    "mm mmh2o": SUCTION_UNITS["mm"],
    "pf": 1,  # the reader takes the power
})  # fmt: skip
FORCES = frozenset({"kg", "kgf", "g", "n", "kn", "dan", "lb", "lbs", "lbf"})

UNITS = {
    "stress": STRESSES,
    "settlement": LENGTHS,
    "reading": LENGTHS,
    "height": LENGTHS,
    "time": TIMES,
    "strain": RATIOS,
    "suction": STRESSES | _HEADS,
    "water_content": RATIOS | dict.fromkeys(["", "m3/m3", "cm3/cm3", "g/g"], 1),
}
_KNOWN = {*STRESSES, *LENGTHS, *TIMES, *RATIOS, *FORCES}


def _any_of(words: str, whole: str = "(?!)") -> re.Pattern[str]:
    """Matches any of the words, or their plurals, or `whole` as the entire heading."""
    return re.compile(rf"\b({words})s?\b|^({whole})$")


# The first match names the role, so "Load step time" is a time, "Ground settlement" a
# settlement, and "Ground level" nothing.
_ROLES = (
    ("", _any_of(
        "rate|vitesse|sqrt|root|racine|log|log10|ln|pore|interstitielle|lateral"
        "|horizontale?|preconsolidation|t50|t90|status|remark|comment|note|coefficient"
        "|modulus|module", "n"
    )),
    ("date", _any_of("date|datetime|timestamp|horodatage|datum")),
    ("time", _any_of("time|elapsed|temps|duree|duration|heure|days|jours", "t")),
    ("", _any_of("initiale?|start|debut")),
    ("void_ratio", _any_of("voids? ?ratio|indices? des? vide", "e( ?f(in(al)?)?)?")),
    ("strain", _any_of("(?!)", "(δ|d|delta) ?h h0?|(ε|eps|epsilon) ?[av]?")),
    ("settlement", _any_of(
        "settlement|tassement|displacement|deplacement|shortening|enfoncement"
        "|subsidence|(height|thickness) change|change (in|of) (height|thickness)"
        "|variation de hauteur", "s|(σ ?)?(δ|d|delta) ?h|cumul(e|ative)?"
    )),
    ("", _any_of("back|water|eau|fill|remblai|ground|terrain")),
    ("", _any_of("no|nr|number|numero|type")),
    ("strain", _any_of("strain|deformation|compression")),
    ("height", _any_of("height|hauteur|thickness|epaisseur", "h")),
    ("reading", _any_of(
        "dial|gauge|reading|lecture|comparateur|level|elevation|cote|altitude|niveau"
    )),
    ("stress", _any_of(
        "stress|pressure|load|contrainte|pression|charge|sigma|masse?|weight|poids",
        "(σ|p|s|sig) ?v|σ|p|sig|loading|chargement",
    )),
)  # fmt: skip
# These stand apart, since "h" and "water" mean other things in other tables.
_RETENTION = {
    "suction": _any_of(
        "suction|succion|head|potential|potentiel|tension|pressure|pression",
        "h|pf|psi|ψ",
    ),
    "water_content": _any_of(
        "water content|teneur en eau|moisture|saturation|theta|θ|vwc", "sr?"
    ),
}
_NAME = re.compile(
    "((sample|specimen|test|plate|borehole|hole|point|instrument|marker|location"
    "|echantillon|eprouvette|essai|plaque|sondage|tassometre|repere)"
    r" ?(id|name|ref\w*|depth)?|name|nom|id|depth|profondeur)\b"
)
_COUNTER = re.compile(r"(\w+ )?(step|stage|increment|palier|phase|etape)")
_BY_STEP = _any_of(
    "increment|incremental|partiel|interval|intervalle|since (last|previous)"
    "|(per|par) (step|stage|palier)"
)
# As in "x 0.002 mm" or "en centièmes de mm".
_SCALE = re.compile(
    r"[x×*] ?(0[.,]0|10)|1 ?/ ?100|10 ?\^? ?-\d|centieme|millieme|0[.,]0+1"
)
_NUMBERED_NAME = re.compile(r"\b(no|nr|n|number|numero|d|de)\b")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_CAMEL = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])")


def plain_text(text: str) -> str:
    """Lower case, without accents, and with single spaces."""
    letters = unicodedata.normalize("NFKD", text.replace("’", "'").replace("−", "-"))
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(bare.casefold().split())


def unit_name(text: str) -> str:
    return re.sub(r"[\s^()\[\]]", "", plain_text(text)).replace("_", "/").rstrip(".")


@dataclass(frozen=True)
class Heading:
    text: str
    words: str  # the text without its unit
    unit: str

    @property
    def role(self) -> str:
        words = self.words
        if not words:
            return "time" if self.unit in TIMES and len(self.unit) > 2 else ""
        if _NAME.fullmatch(_NUMBERED_NAME.sub("", words).strip()):
            return "name"
        if _COUNTER.fullmatch(words) and not self.unit:
            return ""
        role = next((r for r, key in _ROLES if key.search(words)), "")
        if role == "strain" and self.unit in LENGTHS:
            return "settlement"
        return role

    def plays(self, role: str) -> bool:
        if role in _RETENTION:
            return bool(_RETENTION[role].search(self.words or plain_text(self.text)))
        return self.role == role

    @property
    def is_by_step(self) -> bool:
        """Whether its values may be changes from row to row, and not totals."""
        return bool(_BY_STEP.search(self.words)) and "end" not in self.words.split()

    def is_called(self, name: str) -> bool:
        return (
            plain_text(name) == plain_text(self.text)
            or _words(name) == self.words != ""
        )


def heading(value: Cell) -> Heading:
    text = value[:200] if isinstance(value, str) else f"{value:g}"
    found = _split(text, bare := plain_text(_CAMEL.sub(" ", text)))
    if (scale := _SCALE.search(bare)) and not found.unit[:1].isdigit():
        return replace(found, unit=f"{scale[0]}… {found.unit}".strip())
    return found


def names_a_sample(text: str) -> bool:
    return bool(_NAME.match(plain_text(text)))


def _split(text: str, bare: str) -> Heading:
    if brackets := _BRACKETS.findall(bare):
        names = [unit_name(re.sub(r"^(in|en) ", "", inside)) for inside in brackets]
        unit = next((name for name in names if name in _KNOWN), names[-1])
        rest = _words(_BRACKETS.sub(" ", bare))
        if unit in _KNOWN or (trailing := _trailing_unit(rest)) is None:
            return Heading(text, rest, unit)
        return Heading(text, *trailing)
    if len(bare) > 1 and unit_name(bare) in _KNOWN and bare != "heure":
        return Heading(text, "", unit_name(bare))
    return Heading(text, *(_trailing_unit(bare) or (_words(bare), "")))


def _trailing_unit(bare: str) -> tuple[str, str] | None:
    """Split "stress, kPa", "stress_kN_m2" or "temps en jours" at the longest unit."""
    for gap in re.finditer(r"(?:[\s_]+(?:in|en)\b)?[\s_/,:]+", bare):
        words, unit = _words(bare[: gap.start()]), unit_name(bare[gap.end() :])
        if words and unit in _KNOWN and words not in ("delta", "d", "δ"):
            return words, unit
    return None


def _words(text: str) -> str:
    return " ".join(
        re.findall(r"[^\W_]+", plain_text(text.replace("∆", "Δ").replace("√", "sqrt ")))
    )
