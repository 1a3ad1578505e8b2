"""How numbers are set on a page: which words stay on one line, and which are exponents."""

import re

_UNIT = (
    r"(?:[pnµmckMGT]?(?:Hz|W|V|A|m|s|Ω|K|J|S|g|Bd|bit|B)|dB\w*|ft|min|h|ppm|CFR|λ|%|°C?)[²³]?(?!\w)"
    r"(?:(?<=dB)\([^()\s]+\)|/[^\W\d]+)?"
)
_DIGITS = r"[−±]?(?<!\d)\d[\d.⁻⁰¹²³⁴-⁹]*"
_TIMES_TEN = r"(?: × 10[⁻⁰¹²³⁴-⁹]+)"
_THOUSANDS = r"(?: \d{3}(?!\d)(?:\.\d+)?)"
_LABEL = r"(?:§|\b(?:Annex(?:es)?|Appendix|Tables?|Figure|Part|[Nn]otes?|[Ee]quation))"
UNBROKEN = re.compile(
    rf"{_DIGITS}(?:{_THOUSANDS}*{_TIMES_TEN}? {_UNIT}|{_THOUSANDS}+|{_TIMES_TEN}| log\b)"
    rf"|{_LABEL} (?:\d+|[A-Z]|[IVX]+)(?:\.\d+)*(?!\w)|§ "
)
# 10^(−3/20), 10^((14 − 2)/10) or f^0.5.
POWER = re.compile(r"(?<=[\w)])(\^\()((?:[^()]|\([^()]*\))+)(\))|(?<=[\df)])(\^)(−?\d+(?:\.\d+)?)()(?!\w)")
_TAG = re.compile(r"(<[^>]*>)")


def typeset(html: str) -> str:
    """HTML with each quantity kept on one line, and each exponent raised.

    Only markup is added, so the text that a reader copies or searches is the same. The HTML must have no
    script, style or form control, whose text cannot hold markup.
    """
    parts = _TAG.split(html)
    parts[::2] = [_typeset_text(text) if text else "" for text in parts[::2]]
    return "".join(parts)


def _typeset_text(text: str) -> str:
    text = UNBROKEN.sub(r'<span style="white-space:nowrap">\g<0></span>', text)
    return POWER.sub(_superscript, text) if "^" in text else text


def _superscript(power: re.Match[str]) -> str:
    opening, exponent, closing = (part for part in power.groups() if part is not None)
    # The signs stay, unseen: without them, a copy of 10^(3/10) would read as 103/10.
    before, after = (sign and f'<span style="font-size:0">{sign}</span>' for sign in (opening, closing))
    return f'{before}<sup style="white-space:nowrap">{exponent}</sup>{after}'
