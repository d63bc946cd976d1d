"""For each codec that is named: text that it may lack and damaged bytes, with each error handler."""

import random
import sys
from random import choice, randrange

random.seed(int(sys.argv[1]))

PIECES = list("ab0 %\\~\n\0\x1b\x80é¥€‾жאあ漢語中한똠😀\U00020021\ufeff\ufffe") + ["Ê", "\u0304", "ê\u030c", "\u3164"]
DAMAGE = [b"\x1b", b"\x1b(J", b"\x1b$B", b"\x1b$(@", b"\x1b)B", b"\x1b(I", b"\x1b&@", b"\x1b[", b"\x8f", b"\xa4\xd4", b"\x810"]
DAMAGE += [b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\0\0\xfe\xff", b"\0\xd8", b"\xdc\0", b"\xed\xa0", b"\xf0\x9f", b""]
DECODING = ["strict", "strict", "strict", "ignore", "replace", "backslashreplace", "namereplace", "unheard of"]
ENCODING = DECODING + ["xmlcharrefreplace", "surrogateescape", "surrogatepass"]


def outcome(method, codec, errors):
    try:
        return method(codec, errors)
    except UnicodeError as error:
        return str(error), error.encoding, error.object, error.start, error.end, error.reason
    except (LookupError, TypeError) as error:
        # For some codecs, CPython wraps the message of a handler's own error in another.
        return type(error).__name__


for codec in sys.argv[2:]:
    is_single_byte = len(outcome("あ中한".encode, codec, "replace")) == 3
    for _ in range(20 if is_single_byte else 200):
        text, errors = "".join(choice(PIECES) for _ in range(randrange(1, 6))), choice(ENCODING)
        print(codec, errors, ascii(text), ascii(outcome(text.encode, codec, errors)))
        data, errors = outcome(text.encode, codec, "replace"), choice(DECODING)
        if isinstance(data, bytes):
            for _ in range(randrange(4)):
                at = randrange(len(data) + 1)
                data = data[:at] + choice([choice(DAMAGE), bytes([randrange(256)])]) + data[at + choice([0, 1, 99]) :]
            print(codec, errors, data, ascii(outcome(data.decode, codec, errors)))
