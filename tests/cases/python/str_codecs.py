def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


for encoding in ["utf-8", "UTF8", "ascii", "latin-1", "cp1252", "utf-8-sig", "utf-16", "utf-16-be", "utf_32_le"]:
    show(lambda: "aé".encode(encoding), lambda: "a€😀b".encode(encoding), lambda: "a€".encode(encoding).decode(encoding))
    show(*[lambda data=data: data.decode(encoding) for data in [b"", b"a\x81", b"abc"]])
for errors in ["ignore", "replace", "backslashreplace", "xmlcharrefreplace", "other"]:
    show(lambda: "aé€😀".encode("ascii", errors), lambda: b"a\xff\xe2\x82b\xc3".decode(errors=errors))
show(*[data.decode for data in [b"\xe2\x82", b"\xe2\x82x", b"\xc3x", b"\xed\xa0\x80", b"\xc0\x80"]])
show(*[lambda data=data: data.decode("utf-16") for data in [b"\xfe\xff\x00a", b"=\xd8\x00\xde", b"=\xd8", b"=\xd8a\x00"]])
show(lambda: "a".encode("klingon"), lambda: "a".encode(1), lambda: "a".encode(errors=None), lambda: b"a".decode(None))
for attempt in [lambda: "aéü!".encode("ascii"), b"ab\xe2\x82!".decode]:
    try:
        attempt()
    except UnicodeError as error:
        print(error.encoding, error.object, error.start, error.end, error.reason)
