"""Text that is not Unicode. Such a file does not say which code page it is in, so that is always a guess."""

import re

WESTERN = "cp1252"
# Those in which a degree sign is another byte than in the Western one. The first that gives a unit is taken.
_OTHER_DEGREES = ("gbk", "cp932", "cp949", "cp950", "cp850", "mac_roman")
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "gbk", "cp932", "cp949", "cp950")
_UNIT = re.compile(r"°[CF]\b|[℃℉]|m[²³]|㎡")
_GARBLED = re.compile(r"[^\x00-\x7f\xa0]{3}|[\ufffd¡¤¦¨¬¯¸‰†‡ƒˆ˜]")
_LINES_LOOKED_AT = 200


def guess_code_page(data: bytes) -> str:
    """Windows-1252, unless another code page turns the bytes into units, or they are no words of Latin letters."""
    lines = re.findall(rb"(?m)^[^\n\x80-\xff]*+[\x80-\xff][^\n]*", data)[:_LINES_LOOKED_AT]
    sample = b"\n".join(lines)
    western = sample.decode(WESTERN, errors="replace")
    if not _UNIT.search(western):
        for name in _OTHER_DEGREES:
            text = sample.decode(name, errors="replace")
            # A code page of single bytes decodes anything, so there the unit must stand among Latin letters.
            fits = "\ufffd" not in text and not (name in _OTHER_DEGREES[-2:] and _GARBLED.search(text))
            if fits and _UNIT.search(text):
                return name
    if not re.search(rb"[\x80-\xff]{3}", sample) or not _GARBLED.search(western):
        return WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return best.encoding if best else WESTERN


def code_page_name(name: str) -> str:
    return f"Windows-{name[2:]}" if re.fullmatch(r"cp125\d", name) else name.upper()
