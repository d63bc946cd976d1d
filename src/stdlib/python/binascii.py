"""Bytes as hexadecimal and as base 64."""

_ALPHABET = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_DIGITS = [_ALPHABET.find(byte) for byte in range(256)]


class Error(ValueError):
    pass


class Incomplete(Exception):
    pass


def __getattr__(name):
    if name in ("a2b_qp", "a2b_uu", "b2a_qp", "b2a_uu", "crc32", "crc_hqx"):
        _unsupported(f"binascii.{name}")
    raise AttributeError(f"module 'binascii' has no attribute {name!r}")


def _binary(data):
    if isinstance(data, (bytes, bytearray)):
        return bytes(data)
    if not hasattr(data, "tobytes"):
        raise TypeError(f"a bytes-like object is required, not '{type(data).__name__}'")
    return data.tobytes()


def _ascii(data):
    if not isinstance(data, str):
        return _binary(data)
    if not data.isascii():
        raise ValueError("string argument should contain only ASCII characters")
    return data.encode()


def hexlify(data, sep=None, bytes_per_sep=1):
    return (_binary(data).hex() if sep is None else _binary(data).hex(sep, bytes_per_sep)).encode()


def unhexlify(hexstr, /):
    digits = _ascii(hexstr)
    if len(digits) % 2:
        raise Error("Odd-length string")
    if digits.strip(b"0123456789abcdefABCDEF"):
        raise Error("Non-hexadecimal digit found")
    return bytes.fromhex(digits.decode())


b2a_hex, a2b_hex = hexlify, unhexlify


def _regroup(data, alphabet, width):
    """The data as digits of `width` bits each, the last filled up with zeros."""
    digits, bits, count = bytearray(), 0, 0
    for byte in data:
        bits, count = bits << 8 | byte, count + 8
        while count >= width:
            count -= width
            digits.append(alphabet[bits >> count])
            bits &= (1 << count) - 1
    if count:
        digits.append(alphabet[bits << width - count])
    return bytes(digits)


def b2a_base64(data, /, *, newline=True):
    digits = _regroup(_binary(data), _ALPHABET, 6)
    return digits + b"=" * (-len(digits) % 4) + (b"\n" if newline else b"")


def a2b_base64(data, /, *, strict_mode=False):
    text, decoded = _ascii(data), bytearray()
    bits = count = pads = 0
    if strict_mode and text.startswith(b"="):
        raise Error("Leading padding not allowed")
    for length, byte in enumerate(text, 1):
        digit = _DIGITS[byte]
        if digit >= 0:
            if strict_mode and pads:
                raise Error("Discontinuous padding not allowed")
            bits, count, pads = bits << 6 | digit, count + 6, 0
            if count >= 8:
                count -= 8
                decoded.append(bits >> count)
                bits &= (1 << count) - 1
        elif byte == ord("="):
            pads += 1
            # Each pad stands for two spare bits.
            if count == 2 * pads and pads < 3:
                if strict_mode and length < len(text):
                    raise Error("Excess data after padding")
                return bytes(decoded)
        elif strict_mode:
            raise Error("Only base64 data is allowed")
    if count == 6:
        found = len(decoded) // 3 * 4 + 1
        raise Error(f"Invalid base64-encoded string: number of data characters ({found}) cannot be 1 more than a multiple of 4")
    if count:
        raise Error("Incorrect padding")
    return bytes(decoded)
