import io
import os
import pathlib
import random

import numpy as np

DTYPES = "? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split()


def digest(data):
    total = 0
    for byte in data:
        total = (total * 257 + byte) % 1000000007
    return total


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def big_endian(data, dtype):
    """The same .npy file, as a machine of the other byte order writes it."""
    size = dtype.itemsize // (2 if dtype.kind == "c" else 1)
    start = data.index(b"\n") + 1
    items = [data[at : at + size][::-1] for at in range(start, len(data), size)]
    return data[:start].replace(b"'<", b"'>") + b"".join(items)


def failure(action, *args):
    try:
        action(*args)
    except Exception as error:
        return type(error).__name__


# The digests are of NumPy's own bytes, so what is read back is NumPy's file too.
for code in DTYPES:
    base = (np.arange(6).reshape(2, 3) * (3 + 1j if code[0] == "c" else 3)).astype(code)
    for array in base, np.asfortranarray(base), base[:, ::2], base[0, 1], base[:0]:
        data = saved(array)
        for back in np.load(io.BytesIO(data)), np.load(io.BytesIO(big_endian(data, base.dtype))):
            assert back.dtype.name == array.dtype.name and np.array_equal(back, array)
        print(digest(data), back.flags.f_contiguous, end=" ")
    print(code)

folder = pathlib.Path(f"binary_files_{random.getrandbits(64)}")
folder.mkdir()
try:
    np.save(folder / "a", [[1, 2], [3, 4]])
    np.savez(str(folder / "b"), np.arange(3), 2.5, named=np.eye(2, dtype="f4"))
    np.savez_compressed(folder / "c.npz", **{code: np.ones(3000, code) for code in DTYPES})
    print(sorted(os.listdir(folder)), np.load(folder / "a.npy"), os.path.getsize(folder / "c.npz") < 5000)
    with np.load(folder / "b.npz") as archive:
        print(repr(archive).replace(str(folder), ""), archive.files, len(archive), "named" in archive, 0 in archive)
        print(dict(archive), list(archive.values())[1], archive.f.arr_1, archive.get("x"), archive["arr_0.npy"])
        print(failure(lambda: archive["x"]))
    print(failure(lambda: archive["named"]), failure(np.load, folder / "absent.npy"))
    print([array.dtype.name for _, array in np.load(folder / "c.npz").items() if array.all()])

    with open(folder / "several", "wb") as file:
        np.save(file, [1, 2])
        np.save(file, [3.5])
    with open(folder / "several", "rb") as file:
        print(np.load(file), np.load(file), failure(np.load, file))

    path = folder / "items"
    np.arange(6, dtype="i2").reshape(2, 3).T.tofile(path)
    print(path.read_bytes(), np.fromfile(path, "i2"), np.fromfile(path, ">u2", 2, offset=2).tolist(), np.fromfile(path, "i8"))
    with open(path, "w") as file:
        file.write("title\n")
        np.array([1.5, 2]).tofile(file, ", ", "%.2f")
        file.write(", ")
        np.array([[3, 4]]).tofile(file, sep=",")
    with open(path) as file:
        print(file.readline(), np.fromfile(file, count=3, sep=","), np.fromfile(file, int, sep=","))
    np.arange(20000.0).tofile(path)
    print(np.fromfile(path).sum(), np.fromfile(path, count=10000)[-1], np.fromfile(path, count=30000).shape)
finally:
    for name in os.listdir(folder):
        os.remove(folder / name)
    os.rmdir(folder)

print(np.fromstring("1, 2 ,3,", sep=","), np.fromstring(b"1\t2\n3", int, 2, " "), np.fromstring("1+2j 3", complex, sep=" "))
print(np.fromstring("300", "u1", sep=" "), [failure(np.fromstring, text, float, -1, ",") for text in ("1,,2", "1 2", "x")])
print(failure(np.fromstring, "1"), failure(np.savez, io.BytesIO(), 1), failure(np.save, io.StringIO(), 1))
data = saved(np.arange(4))
print({failure(np.load, io.BytesIO(data[:length])) for length in range(1, len(data))})
print(failure(np.load, io.BytesIO(data.replace(b"(4,)", b"(9,)"))), failure(np.load, io.BytesIO(b"1 2 3\n")))


class Full:
    def write(self, data):
        raise OSError("the disk is full")

    read = write


print(failure(np.save, Full(), [1]), failure(np.load, Full()))
