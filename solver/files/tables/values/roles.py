"""Cells that say whether a person drives or rides, that say yes or no, or that cancel a trip."""

import re

from .headers import Header, plain_words

_YES = {"yes", "y", "true", "x", "ja", "oui", "si", "checked"}
_NO = {"no", "n", "false", "nein", "non", "unchecked"}
_TICKS = {"✓": True, "✔": True, "☑": True, "☒": True, "☐": False, "✗": False}

_CANNOT_DRIVE = re.compile(
    r"\b(?:not|no|non|don t|can t|cannot|won t|without)(?: \w+){0,3}? (?:driv\w+|car|vehicle)\b"
)
_NEEDS_NO_RIDE = re.compile(r"\b(?:not|no|don t) (?:\w+ )?(?:need|ride|lift)|\b(?:myself|alone)\b")
_WILL_NOT_RIDE = re.compile(r"\b(?:won t|will not|never|cannot|can t) (?:ride|be a passenger)")
_ALONE = re.compile(r"\b(?:myself|alone)\b")
_DRIVES = re.compile(
    r"\b(?:drivers?|drives?|driving|offer\w*|provide|give|(?:have|has) (?:a )?car|fahrer(?:in)?"
    r"|conduct\w+)\b(?: (?:a |an )?(?:rides?|lifts?|seats?|passengers?|riders?|transport\w*))?"
)
_RIDES = re.compile(
    r"\b(?:riders?|rides?|riding|passengers?|pax|lift|needs?|request\w*|seek\w*|looking"
    r"|mitfahrer(?:in)?|passager|pasajero)\b"
)
_EITHER = re.compile(
    r"\b(?:either|both|flexible|no preference|don t mind|(?:take|taking) turns|alternate|rotate"
    r"|share (?:the )?driving|beides)\b|^any$"
)
_MAYBE = re.compile(r"maybe|sometimes|possibly|(?:only )?if (?:needed|necessary|required|need be)")
PASSENGER_TITLES = {"client", "patient", "student", "member", "participant", "guest", "customer"}
_LETTERS = {
    "d": "drivers",
    "r": "requests",
    "p": "requests",
    "e": "either",
    "d r": "either",
    "d p": "either",
}


def yes_or_no(cell: str, *, digits: bool = True) -> bool | None:
    """Return True for "yes", False for "no", and None for anything else. 1 and 0 may count."""
    if cell in _TICKS or (digits and cell in ("0", "1")):
        return _TICKS.get(cell, cell == "1")
    first, _, rest = plain_words(cell).partition(" ")
    if rest and not re.match(r"(?i)(yes|no)\s*[,(:–-]|(yes|no) (i|please|thanks)\b", cell):
        return None
    return True if first in _YES else False if first in _NO else None


def is_maybe(cell: str) -> bool:
    """Tell whether an answer to a yes-or-no question is one such as "if needed"."""
    return bool(_MAYBE.fullmatch(cell.lower()))


def role_in(text: str) -> str | None:
    """Return "drivers", "requests", "either" or "neither" if a cell or a title names that role."""
    words = plain_words(text)
    if words in _LETTERS or _EITHER.search(words):
        return _LETTERS.get(words, "either")
    if _WILL_NOT_RIDE.search(words) and _DRIVES.search(words) and not _CANNOT_DRIVE.search(words):
        return "drivers"
    if _CANNOT_DRIVE.search(words) or re.search(r"\b(?:need|looking for) a driver", words):
        return "requests"
    if _NEEDS_NO_RIDE.search(words) and "others" not in words:
        return None if _DRIVES.search(words) and not _ALONE.search(words) else "neither"
    drives, rides = _DRIVES.search(words), _RIDES.search(_DRIVES.sub("", words))
    if drives and rides:
        is_choice = re.search(r"\b(?:or|but|if)\b|/|;|,", text.lower())
        is_pair = re.fullmatch(
            r"(?:driver?|rider?|passenger) (?:and )?(?:driver?|rider?|passenger)", words
        )
        return "either" if is_choice or is_pair else "drivers"
    if drives and re.search(r"\bif (?:needed|necessary|required|need be)", words):
        return "either"
    return "drivers" if drives else "requests" if rides else None


def role_of(cell: str, header: Header) -> str | None:
    """Return the role in a cell of a role column, whose header may ask a yes-or-no question."""
    if is_maybe(cell) and header.says("driver", "drive", "offer"):
        return "either"
    answer = yes_or_no(cell)
    if answer is None:
        return "requests" if plain_words(cell) in PASSENGER_TITLES else role_in(cell)
    asks_driving = header.says("driver", "drive", "offer", "vehicle") and not header.says("need")
    if not asks_driving and not header.says("need", "rider"):
        return role_in(cell)
    return "drivers" if answer == asks_driving else "requests"


def is_cancelled(cell: str, header: Header) -> bool:
    """Tell whether a cell of a status column says that its trip will not be made."""
    if header.says("cancelled"):
        return bool(yes_or_no(cell))
    words = plain_words(cell)
    return bool(re.match(r"(?:\w+ )?(?<!not )(?:cancel|cxl|withdrawn|declined|denied|void)", words))
