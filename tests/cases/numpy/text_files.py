import io
import os
import pathlib
import random
import warnings

import numpy as np


def written(*args, **options):
    file = io.StringIO()
    np.savetxt(file, *args, **options)
    return file.getvalue()


def failure(action, *args, **options):
    try:
        action(*args, **options)
    except Exception as error:
        return type(error).__name__


table = np.array([[1.5, -2, 3e10], [0.1, np.nan, np.inf]])
print(written(table), written(table, "%6.2f", ",", "|", "a\nb", "end", "% "), written([1, 2], fmt="%d"))
print(written([[1 - 2j, 3j]], "%.1f"), written([[1, 2]], ["%d", "%5.1f"]), written(np.array([[0.1]], "f4"), "%s"))
print([failure(written, *args) for args in ((1,), ([[1, 2]], "%d %d %d"), ([1], ["%d"] * 2), ([1.5], "%x"))])

text = "# x y z\n1 2 3\n\n4 5 6 # note\n7 8 9\n"
print(np.loadtxt(io.StringIO(text)), np.loadtxt(io.BytesIO(text.encode()), int, usecols=(2, 0), unpack=True))
print(repr(np.loadtxt(text.splitlines(), "f4", skiprows=3, usecols=-1)), np.loadtxt(["1"], ndmin=2), repr(np.loadtxt(["1"])))
lines = (f"{i};{i * i}" for i in range(9))
print(np.loadtxt(lines, delimiter=";", max_rows=2), next(lines))
print(np.loadtxt(['"1,5";2 // x'], delimiter=";", comments="//", converters=lambda s: s.strip('"').replace(",", ".")))
print(np.loadtxt(['"1",a', "2,bc"], delimiter=",", quotechar='"', converters={-1: len}), np.loadtxt(["(1+2j) 3"], complex))
print(np.loadtxt(["1 2 3"], usecols=[2, 1], converters={2: lambda s: -float(s)}))
for options in {"converters": {5: float}}, {"converters": [float]}, {"usecols": [1.5]}, {"skiprows": -1}, {"ndmin": 3}:
    print(failure(np.loadtxt, ["1 2"], **options), end=" ")
print([failure(np.loadtxt, source) for source in (5, [1], ["1 x"], ["1 2", "3"], "absent.txt")])
print(failure(np.loadtxt, ["x"], converters=float))

gaps = ["a,b,c", "1,,3", "4,N/A,6", "total"]
print(np.genfromtxt(gaps, delimiter=",", skip_header=1, skip_footer=1))
print(np.genfromtxt(gaps[1:3], int, delimiter=",", missing_values="N/A", filling_values={1: -9}, loose=False, unpack=True))
print(np.genfromtxt(["1,,", ",2,"], delimiter=",", filling_values=(7, 8, 9)), np.genfromtxt(["12345"], delimiter=[2, 3]))
print(np.genfromtxt(["1 50%", "2 7%"], converters={1: lambda s: float(s.rstrip("%")) / 100}))
print([np.genfromtxt(rows, dtype=None) for rows in (["1 2", "3 4"], ["1.5 2", "3 4."], ["True false"])])
print(failure(np.genfromtxt, gaps, delimiter=","), failure(np.genfromtxt, gaps[:3], delimiter=",", loose=False))
with warnings.catch_warnings(record=True) as log:
    warnings.simplefilter("always")
    print(np.genfromtxt(gaps[1:], delimiter=",", invalid_raise=False).shape, np.loadtxt([]).shape)
print([issubclass(warning.category, UserWarning) for warning in log])

folder = pathlib.Path(f"text_files_{random.getrandbits(64)}")
folder.mkdir()
try:
    for name in "plain.txt", "packed.txt.gz":
        np.savetxt(folder / name, table, header="µ", encoding="utf-8")
        print((folder / name).read_bytes()[:2], np.loadtxt(folder / name, encoding="utf-8").tolist())
    print(np.genfromtxt(str(folder / "packed.txt")).shape)
    (folder / "cut.gz").write_bytes((folder / "packed.txt.gz").read_bytes()[:30])
    print(failure(np.loadtxt, folder / "cut.gz"))
    path = folder / "windows.csv"
    for encoding in "utf-8-sig", "utf-16", "cp1252":
        path.write_bytes("# °C\r\n1,2\r\n3,4".encode(encoding))
        print(np.loadtxt(path, delimiter=",", encoding=encoding).tolist(), failure(np.loadtxt, path, delimiter=","))
    with open(path, "wb") as file:
        np.savetxt(file, [[1, 2]], "%d")
        np.savetxt(file, [[3, 4]], "%d")
    with open(path) as file:
        print(np.loadtxt(file, max_rows=1), np.genfromtxt(file))
finally:
    for name in os.listdir(folder):
        os.remove(folder / name)
    os.rmdir(folder)
