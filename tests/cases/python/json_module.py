import json
from collections import Counter, OrderedDict


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


class Sets(json.JSONEncoder):
    def default(self, o):
        return sorted(o) if isinstance(o, set) else super().default(o)


data = {"b": [1, 2.5, None, True, (), {}], "a": {"é\n\"\\\x7f\x01": "😀"}, "big": 10**30, "e": 1e22}
for options in [{}, {"indent": 2}, {"indent": "\t", "sort_keys": True}, {"indent": 0}, {"separators": (",", ":")},
                {"ensure_ascii": False}]:
    print(json.dumps(data, **options), json.loads(json.dumps(data, **options))["a"] == data["a"])
print(json.dumps({1: 1, 2.5: 2, None: 3, False: 4, (1,): 5}, skipkeys=True), json.dumps([float("nan"), float("-inf")]))
print(json.dumps({3, 1}, cls=Sets), json.dumps([1j], default=str), json.dumps(Counter("aab")), json.dumps("a"))
loop = []
loop.append(loop)
show(
    lambda: json.dumps({1}), lambda: json.dumps(b"", cls=Sets), lambda: json.dumps({(1,): 1}), lambda: json.dumps(loop),
    lambda: json.dumps(float("inf"), allow_nan=False), lambda: json.dumps({1: 1, "a": 2}, sort_keys=True),
    lambda: json.dumps(loop, check_circular=False), lambda: json.loads(5), lambda: json.loads("[" * 100000),
)
show(*[lambda text=text: json.loads(text) for text in [
    ' [1, -0, -0.0, 1e3, 2E-2, 12345678901234567890123, "\\u00e9\\ud83d\\ude00\\/\\b", NaN, -Infinity] ', b'{"a": 1, "a": 2}',
    "", "[1,]", "[1 2]", '{"a" 1}', '{"a": 1,}', "{a: 1}", '"abc', '"é\n"', '"\\x"', '"\\u12"', "01", "1.", "-", "nul",
    '{\n "é": [1,\n  ?]}', "[] []", "\ufeff1", '{"a": 1', '"\\',
]])
print(json.loads('{"a": {"b": 1.5}}', object_hook=lambda d: list(d.items()), parse_float=str))
print(json.loads('{"z": 1, "y": NaN}', object_pairs_hook=OrderedDict, parse_int=float, parse_constant=len))
print(json.loads('"a\tb"', strict=False), json.JSONDecoder().raw_decode('é "é" rest', 2))
try:
    json.loads("[1,\n x]")
except json.decoder.JSONDecodeError as error:
    print(error.msg, error.pos, error.lineno, error.colno, error.args, type(error), isinstance(error, ValueError))
record = Sets()
record.__dict__.update(inner=json.JSONDecodeError("m", "", 0))
print(json.loads(json.dumps(record, default=lambda o: o.__dict__))["inner"]["lineno"])
