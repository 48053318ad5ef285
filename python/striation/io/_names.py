"""What a heading or a label means: a field, an identifier, or a summary of other rows."""

import re
from functools import lru_cache

import striation.io._headers as _headers

#: Each field's kind of quantity, and the headings that it goes by besides its own name.
FIELDS = {
    "stress": ("stress", "s sigma load maxstress"),
    "max": ("stress", "maximum smax maxstress stressmax peak"),
    "min": ("stress", "minimum smin minstress stressmin valley"),
    "range": ("stress", "stressrange"),
    "mean": ("stress", "meanstress"),
    "count": ("cycles", "cycles n counts occurrences"),
    "cycles": ("cycles", "n cycle cyclecount"),
    "time": ("time", "t hours flighthours flights cycles"),
    "size": ("length", "a c crack cracksize cracklength length halflength"),
    "beta": ("a ratio", "y"),
    "distance": ("length", "x distancefromholeedge distancefromedgeofhole distancefromboreedge"),
    "delta_k": ("intensity", "dk"),
    "rate": ("rate", "dadn growthrate"),
    "R": ("a ratio", "stressratio"),
    "holes": ("a count", "numberofholes"),
    "signal": ("a signal", "ahat amplitude response"),
    "flights": ("flights", "flight landings flightcycles fc cycles"),
    "sizing": ("a ratio", "sizingerror"),
    "hit": ("a finding", "hitmiss found detected"),
    "specimen": ("a label", "specimenid coupon"),
    "data_set": ("a label", "set"),
    "zone": ("a label", "region"),
}
#: Words that may go with a field's name and leave its meaning as it is, as in "Total Cycles".
_QUALIFIERS = {
    "stress": "applied remote gross nominal residual hoop",
    "max": "stress applied remote gross nominal",
    "min": "stress applied remote gross nominal",
    "count": "no num number of applied",
    "cycles": "total cumulative accumulated elapsed applied fatigue load no num number of count",
    "time": "total cumulative elapsed flight",
    "size": "measured half flaw average avg mean depth",
    "distance": "radial from the bore hole",
    "beta": "factor geometry correction",
    "delta_k": "range applied",
    "rate": "crack growth fatigue",
    "R": "stress load ratio",
    "flights": "total at inspection no num number of",
    "holes": "no num number of count",
    "specimen": "no num number id name test",
    "zone": "no num number id name",
}
_KEYS = {
    *map(_headers.key, FIELDS),
    *(alias for _, aliases in FIELDS.values() for alias in aliases.split()),
}
_IDENTIFIERS = re.compile(
    "aircraft|code|coupon|designator|id|index|label|location|model|name|no|nr|number|panel|part|"
    "point|registration|row|sample|serial|sn|specimen|station|tail|test|type|zone"
)
_COMMON = re.compile(
    f"{_IDENTIFIERS.pattern}|comments?|condition|date|depth|description|discrepancy|distance|"
    "finding|hole|landings|life|make|notes?|operator|remarks?|status|temperature"
)
_TOTAL = r"(?:grand\s+|sub[- ]?)?totals?|sum|summe|gesamt|[Σ∑]"
_MEAN = r"(?:(?:arithmetic|geometric|log|sample)[- ])?(?:mean|average)s?|avg|ave|median|mittelwert"
_SUMMARY = re.compile(
    rf"(?:(?:overall|\S*\d\S*|\w)\s+)?(?:(?P<total>{_TOTAL})|{_MEAN})\.?"
    r"(?:\s*[:=]|\s*\(.*\)|\s+(?:of|for|over|all)\b.*|\s+(?:cycles|life|values?|curve|\w|\S*\d))?"
    r"|(?:s\.?d|st(?:d|andard)?\.?\s*dev(?:iation)?|std|cov|overall|summary|"
    r"all\s+(?:specimens|coupons|tests|zones)|(?P<extreme>(?:max|min)(?:imum)?|all|count))[.:]?",
    re.IGNORECASE,
)


def words(heading: str) -> list[str]:
    """The words of a heading's name, in lower case, with camel case split."""
    name = re.sub(r"(?i)\bda\s*/?\s*dn\b", "dadn", _headers.name(heading))
    name = re.sub(r"(?i)(?:\bdelta[ _]?|\bd|[Δ∆]\s*)k\b", "dk", name)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name)
    return [_headers.key(word) for word in re.findall(r"[^\W\d_]+|\d+", name)]


def matches(field: str, headings: list[str]) -> list[int]:
    """The headings of a field: by its own name, else by another, else with a qualifier."""
    own, aliases = [_headers.key(field)], FIELDS[field][1].split()
    for keys in (own, aliases):
        found = [
            j
            for j, heading in enumerate(headings)
            if _headers.split(heading)[0] in keys or _headers.key(heading) in keys
        ]
        if found:
            return found
    names = {*own, *aliases}
    allowed = names | set(_QUALIFIERS.get(field, "").split())
    said = (set(words(heading)) for heading in headings)
    return [j for j, used in enumerate(said) if used & names and used <= allowed]


def fields_in(text: str, fields: list[str]) -> list[str]:
    """Those of `fields` that prose names, in the order that it first does so."""
    found = (
        field
        for word in words(re.sub(r"[(\[{].*?[)\]}]", " ", text))
        for field in fields
        if len(word) > 1 and word in (_headers.key(field), *FIELDS[field][1].split())
    )
    return list(dict.fromkeys(found))


def is_quantity(heading: str) -> bool:
    """Whether a heading names something measured."""
    name, unit = _headers.split(heading)
    if is_identifier(heading):
        return False
    return bool(unit) or name in _KEYS or any(len(w) > 1 and w in _KEYS for w in words(heading))


def is_identifier(heading: str) -> bool:
    """Whether a heading names a label, such as a serial number, which may look like a number."""
    last = "".join(words(heading)[-1:])
    return heading.endswith("#") or heading.upper() == "S/N" or bool(_IDENTIFIERS.fullmatch(last))


@lru_cache(maxsize=4096)
def is_known(heading: str) -> bool:
    """Whether a cell is a likely name for a column."""
    said = words(heading)
    if not said or len(said) > 5 or any(word.isdigit() for word in said):
        return heading == "#"
    name, unit = _headers.split(heading)
    return bool(_KEYS & {name, said[-1]} or _headers.is_unit(unit) or _COMMON.fullmatch(said[-1]))


def summary(label: str) -> str:
    """For a label that sums up other rows or columns: "total", "extreme" or "statistic"."""
    match = _SUMMARY.fullmatch(label)
    return (match.lastgroup or "statistic") if match else ""
