import sys
from collections import Counter, defaultdict, deque
from itertools import chain, dropwhile, tee


def parse(lines):
    for line in map(str.strip, lines):
        if not line or line[0] == "#":
            continue
        try:
            stamp, level, rest = line.split(maxsplit=2)
            hours, minutes = map(int, stamp.strip("[]").split(":"))
            fields = dict(pair.split("=") for pair in rest.split())
        except ValueError as why:
            print("skipping", repr(line), "--", why)
        else:
            yield {"minute": hours * 60 + minutes, "level": level, **fields}


def describe(record):
    match record:
        case {"level": "ERROR" | "FATAL" as level, "path": path, **others}:
            return f"{level.lower()} on {path} {sorted(others)}"
        case {"ms": ms} if float(ms) > 100:
            return f"slow ({ms} ms)"
        case _:
            return None


records, again = tee(dropwhile(lambda r: r["level"] == "DEBUG", parse(sys.stdin)))
recent, by_path = deque(maxlen=3), defaultdict(list)
for record in records:
    recent.append(float(record.get("ms", "nan")))
    by_path[record.get("path", "?").rsplit("/", 1)[0] or "/"].append(recent[-1])
    if note := describe(record):
        print("%02d:%02d" % divmod(record["minute"], 60), note, recent)
print(Counter(r["level"] for r in again), by_path)
print(sum(ms for ms in chain.from_iterable(by_path.values()) if ms == ms))
