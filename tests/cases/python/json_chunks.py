import json
from json.encoder import JSONEncoder, encode_basestring, encode_basestring_ascii


def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except RecursionError:
            print("RecursionError")
        except Exception as error:
            print(type(error).__name__, error)


print(JSONEncoder, JSONEncoder.item_separator, ascii(encode_basestring("é\n")), encode_basestring_ascii("é\n"))
show(lambda: list(JSONEncoder().iterencode({"a": [1, [], {"b": None}]})))

# Nothing is encoded before it is asked for.
items = [1, {"x": [2]}]
chunks = JSONEncoder(sort_keys=True).iterencode(items)
print(type(chunks).__name__, next(chunks), next(chunks), next(chunks))
items[1]["w"] = str(10**5)
items[1:] = ["gone", str(10**6)]
garbage = [[str(number)] for number in range(50000)]
print(list(chunks), list(chunks))

table = {"a": 1}
chunks = JSONEncoder().iterencode(table)
next(chunks), next(chunks)
table["b"] = 2
show(lambda: list(chunks), lambda: list(chunks))

chunks = JSONEncoder(default=lambda _: next(chunks)).iterencode(object())
show(lambda: list(chunks))

cycle = []
cycle.append(cycle)
show(lambda: list(JSONEncoder(check_circular=False).iterencode(cycle)), lambda: json.dumps(1j, default=lambda z: z + 1))
show(lambda: JSONEncoder(indent=1.5).iterencode([]), lambda: json.dumps({(): 1}, skipkeys=True, indent=1))


class Hooked(json.JSONDecoder):
    def __init__(self, **options):
        super().__init__(object_hook=len, **options)
        self.parse_int = str


show(lambda: json.loads('[1, {"a": 2}]', cls=Hooked, object_hook=None), lambda: json.JSONDecoder().parse_float)
