from itertools import cycle
from string import ascii_lowercase as LOWER, ascii_uppercase as UPPER, digits

B64 = UPPER + LOWER + digits + "+/"


def caesar(text, k):
    return text.translate(str.maketrans(LOWER + UPPER, LOWER[k:] + LOWER[:k] + UPPER[k:] + UPPER[:k]))


def vigenere(text, key, sign=+1):
    shifts = cycle(ord(c) - ord("a") for c in key.casefold())
    return "".join(caesar(c, sign * next(shifts) % 26) if c.isalpha() else c for c in text)


def base64(data: bytes) -> str:
    stream = "".join(format(b, "08b") for b in data)
    text = "".join(B64[int(stream[i:i + 6].ljust(6, "0"), 2)] for i in range(0, len(stream), 6))
    return text + "=" * (-len(text) % 4)


def crc32(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xEDB88320 & -(crc & 1)
    return ~crc & 0xFFFFFFFF


def hexdump(data):
    for offset in range(0, len(data), 12):
        chunk = data[offset:offset + 12]
        print("%04X  %-36s|%s|" % (offset, " ".join("%02x" % b for b in chunk), "".join(chr(b) if 32 <= b < 127 else "." for b in chunk)))


message = "Meet me by the old mill at 9!"
print(caesar(message, 13), vigenere(message, "Lemon"), vigenere(vigenere(message, "Lemon"), "Lemon", -1), sep="\n")
raw = (message + " ☕").encode("utf-8")
print(base64(raw), hex(crc32(raw)), f"{crc32(b''):#010x}")
hexdump(bytes(a ^ b for a, b in zip(raw, cycle(b"\x01\x20"))))
p, q, e = 2 ** 127 - 1, 2 ** 521 - 1, 65537
secret = pow(int.from_bytes(raw, "little"), e, p * q)
plain = pow(secret, pow(e, -1, (p - 1) * (q - 1)), p * q)
print(str(secret)[:30], plain.to_bytes((plain.bit_length() + 7) // 8, "little").decode())
