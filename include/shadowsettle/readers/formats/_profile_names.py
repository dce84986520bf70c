"""Tells which curve a sheet of coefficients is. Only the names of the file and the sheet say."""

import re
from typing import NamedTuple

_CODE = re.compile(r"LP(?:[ _-](?=\d\d?(?!\d)))?(\d+)", re.IGNORECASE | re.ASCII)
_SPELT_OUT = re.compile(r"(?<![a-z])profile[ _-]*(\d\d?)(?![\d-]|\.\d)", re.IGNORECASE | re.ASCII)
_NORTHERN = re.compile(r"NI|(?i:ni(?:lp|[^a-z]))")
_PARTS_OF_DAY = {"day", "night", "peak"}
_WHOLE_DAY = "24H"
_HOW_TO_NAME = "like LP1_2023 or NI_LP1_2023, or like LP25_01D_2026 if it is one timeslot's curve"


class Curve(NamedTuple):
    jurisdiction: str
    load_profile: str
    timeslot: str | None  # None for the whole profile


def curve_named(file_name: str, sheet_name: str, timeslot_pattern: str) -> Curve:
    """Works out the load profile and timeslot from the sheet's name, and from the file's where that is silent.

    Raises `ValueError` with the cause if the names do not give exactly one curve.
    """
    file_codes, file_timeslots = named_in(base_name(file_name), timeslot_pattern)
    sheet_codes, sheet_timeslots = named_in(sheet_name, timeslot_pattern, is_sheet=True)
    codes, timeslots = sheet_codes or file_codes, sheet_timeslots or file_timeslots
    what = "the sheet or the file" if sheet_name else "it"
    if len(codes) != 1:
        raise ValueError(f"is a load profile, but its name does not say which; name {what} {_HOW_TO_NAME}")
    if len(timeslots) > 1:
        raise ValueError(f"is one curve, but is named for {' and '.join(sorted(timeslots))}; name it {_HOW_TO_NAME}")
    if not timeslots and (part := _part_of_day(sheet_name) or _part_of_day(_CODE.split(base_name(file_name))[-1])):
        raise ValueError(f'may be the curve of one timeslot, as its name has "{part}"; name {what} {_HOW_TO_NAME}')
    timeslot = min(timeslots - {_WHOLE_DAY}, default=None)
    return Curve(jurisdiction_named(file_name, sheet_name), codes.pop(), timeslot)


def base_name(file_name: str) -> str:
    return re.split(r"[/\\]", file_name)[-1]


def named_in(name: str, timeslot_pattern: str, is_sheet: bool = False) -> tuple[set[str], set[str]]:
    """The profiles' codes, without leading zeros, and the timeslots. A timeslot may follow its code without a gap."""
    slot = rf"(?:{timeslot_pattern})(?![a-z\d])"
    name = re.sub(rf"(LP[ _-]?\d?\d?)(?={slot})", r"\1_", name, flags=re.IGNORECASE)
    word = re.compile(rf"(?<![a-z\d]){slot}", re.IGNORECASE)
    timeslots, name = {found[0].upper() for found in word.finditer(name)}, word.sub("/", name)
    codes = _CODE.findall(name) or (_SPELT_OUT.findall(name) if is_sheet else [])
    return {str(int(code)) for code in codes}, timeslots


def jurisdiction_named(file_name: str, sheet_name: str = "") -> str:
    words = _words(sheet_name)
    if "roi" in words:
        return "ROI"
    return "NI" if words & {"ni", "nilp"} or _NORTHERN.match(base_name(file_name)) else "ROI"


def _part_of_day(name: str) -> str | None:
    """Gives the part of the day that a name mentions, if just one. `Day Night` is the title of a whole profile."""
    parts = _words(name) & _PARTS_OF_DAY
    return parts.pop() if len(parts) == 1 else None


def _words(name: str) -> set[str]:
    return set(re.findall("[a-z]+", name.lower()))
