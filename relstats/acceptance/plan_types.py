"""The types of test, and the ways in which people write their names."""

import re
from dataclasses import dataclass
from typing import Literal

from relstats.messages import InputError, Note, msg, nearest_spelling

Limit = Literal["duration", "failures", "total_time"]


@dataclass(frozen=True)
class PlanType:
    """A classical plan ends at the first of its `limits`, each a key of the description."""

    name: str
    notation: str | None = None
    is_replaced: bool = False
    limits: tuple[Limit, ...] = ()
    is_sequential: bool = False
    is_pass_fail: bool = False


_ENDINGS: dict[str, tuple[str, tuple[Limit, ...]]] = {
    "T": ("T", ("duration",)),
    "r": ("r", ("failures",)),
    "rT": ("(r, T)", ("failures", "duration")),
    "HS": ("HS", ("total_time",)),
    "rHS": ("(r, HS)", ("failures", "total_time")),
}
_TYPES = [
    *(
        PlanType(f"N{upkeep}{ending}", f"[N, {upkeep}, {written}]", upkeep == "R", limits)
        for upkeep in "UR"
        for ending, (written, limits) in _ENDINGS.items()
    ),
    PlanType("NUN", "[N, U, N]"),
    PlanType("pass_fail", is_pass_fail=True),
    PlanType("sequential", is_replaced=True, is_sequential=True),
    PlanType("sequential_pass_fail", is_sequential=True, is_pass_fail=True),
]
PLAN_TYPES = {plan.name: plan for plan in _TYPES}

# Б is «без замены» and В «с восстановлением». M, a repaired unit, runs on as a replaced one does.
# У and Р are the Latin letters, transliterated.
_UPKEEP = {**dict.fromkeys("UБУ", "U"), **dict.fromkeys("RВMМBР", "R")}
_LATIN_ENDING = str.maketrans("ТРГНС", "TRRHS")
_ENDING_SPELLINGS = {
    **{ending.upper(): ending for ending in _ENDINGS},
    **{"TR": "rT", "HSR": "rHS", "TΣ": "HS", "RTΣ": "rHS", "TS": "HS", "RTS": "rHS"},
    **{"S": "HS", "RS": "rHS", "N": "N", "H": "N"},
}
_WORDS = {
    "PASSFAIL": "pass_fail",
    "SEQUENTIAL": "sequential",
    "SEQUENTIALPASSFAIL": "sequential_pass_fail",
    "PASSFAILSEQUENTIAL": "sequential_pass_fail",
    "ПОСЛЕДОВАТЕЛЬНЫЙ": "sequential",
    "ПОСЛІДОВНИЙ": "sequential",
}


def plan_type_named(text: str) -> tuple[PlanType, list[Note]]:
    """NUT, [N,U,T] and [N, Б, Т] are one plan. A doubtful spelling comes with a note."""
    letters = re.sub(r"[\W_0₀]", "", text.replace("∑", "Σ")).upper()
    name = _WORDS.get(letters)
    if len(letters) > 2 and letters[0] in "NН" and letters[1] in _UPKEEP:
        ending = _ENDING_SPELLINGS.get(letters[2:].translate(_LATIN_ENDING))
        name = f"N{_UPKEEP[letters[1]]}{ending}"
    if name not in PLAN_TYPES:
        hint = nearest_spelling(text, PLAN_TYPES)
        raise InputError(msg("“{name}” is not a type of plan. {hint}", name=text, hint=hint))
    notes = []
    if letters[1] == "B":
        doubt = msg(
            "The Latin B in “{name}” is read as the Cyrillic В: failed units are replaced. "
            "If they were not, write U or Б.",
            name=text,
        )
        notes.append(Note("plan_spelling", "warning", doubt))
    if letters[1] in "MМ":
        assumption = msg("A repaired unit is taken to run on at once, as good as a new one.")
        notes.append(Note("repaired_as_new", "info", assumption))
    return PLAN_TYPES[name], notes
