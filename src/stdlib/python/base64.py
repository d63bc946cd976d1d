"""The encodings of RFC 4648."""

import binascii
from binascii import _ascii, _binary, _regroup

_BASE_32 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
_BASE_32_HEX = b"0123456789ABCDEFGHIJKLMNOPQRSTUV"
MAXLINESIZE, MAXBINSIZE = 76, 57


def __getattr__(name):
    if name in ("a85decode", "a85encode", "b85decode", "b85encode"):
        _unsupported(f"base64.{name}")
    raise AttributeError(f"module 'base64' has no attribute {name!r}")


def b64encode(s, altchars=None):
    text = binascii.b2a_base64(s, newline=False)
    return text if altchars is None else text.translate(bytes.maketrans(b"+/", altchars))


def b64decode(s, altchars=None, validate=False):
    text = s if altchars is None else _ascii(s).translate(bytes.maketrans(_ascii(altchars), b"+/"))
    return binascii.a2b_base64(text, strict_mode=validate)


def standard_b64encode(s):
    return b64encode(s)


def standard_b64decode(s):
    return b64decode(s)


def urlsafe_b64encode(s):
    return b64encode(s, b"-_")


def urlsafe_b64decode(s):
    return b64decode(s, b"-_")


def _encode_32(data, alphabet):
    digits = _regroup(_binary(data), alphabet, 5)
    return digits + b"=" * (-len(digits) % 8)


def _decode_32(text, alphabet, casefold):
    if len(text) % 8:
        raise binascii.Error("Incorrect padding")
    digits = (text.upper() if casefold else text).rstrip(b"=")
    if digits.strip(alphabet):
        raise binascii.Error("Non-base32 digit found")
    if len(text) - len(digits) not in (0, 1, 3, 4, 6):
        raise binascii.Error("Incorrect padding")
    digits = digits.translate(bytes.maketrans(alphabet, _BASE_32_HEX))
    groups = [int(digits[start : start + 8].ljust(8, b"0"), 32).to_bytes(5) for start in range(0, len(digits), 8)]
    return b"".join(groups)[: len(digits) * 5 // 8]


def b32encode(s):
    return _encode_32(s, _BASE_32)


def b32decode(s, casefold=False, map01=None):
    text = _ascii(s) if map01 is None else _ascii(s).translate(bytes.maketrans(b"01", b"O" + _ascii(map01)))
    return _decode_32(text, _BASE_32, casefold)


def b32hexencode(s):
    return _encode_32(s, _BASE_32_HEX)


def b32hexdecode(s, casefold=False):
    return _decode_32(_ascii(s), _BASE_32_HEX, casefold)


def b16encode(s):
    return binascii.hexlify(s).upper()


def b16decode(s, casefold=False):
    text = _ascii(s).upper() if casefold else _ascii(s)
    if text.strip(b"0123456789ABCDEF"):
        raise binascii.Error("Non-base16 digit found")
    return binascii.unhexlify(text)


def encodebytes(s):
    data = _binary(s)
    return b"".join([binascii.b2a_base64(data[start : start + MAXBINSIZE]) for start in range(0, len(data), MAXBINSIZE)])


def decodebytes(s):
    return binascii.a2b_base64(_binary(s))


def encode(input, output):
    output.write(encodebytes(input.read()))


def decode(input, output):
    for line in input:
        output.write(binascii.a2b_base64(line))
