x, name, width, items = 3.14159, "Zoë", 8, {"k": [1, 2]}
print(f"", f"plain", F"{x}", f"{x}{x}", f"{{}}", f"{{{width}}}", f"a{{b}}c")
print(f"{name!r} {name!s} {name!a} {name!r:>8}| {name:}|")
print(f"{x:.2f} {x:{width}.{2}f}| {x:{'<'}{width}.3}| {width:#06b} {1234567:,}")
print(f"{x=} {x = } {name=} {name=!s} {x=:.1f} {name=:>5} { width + 1 = }")
print(f"{items['k'][0]} {items['k'][0:1]} { {1: 2}[1] } {width, x} {*items['k'],}")
print(f"{width != 8} {width == 8} {width >= 8} {width<9} {width>9} {'a' if x else 'b'}")
print(f"{(lambda v: v + 1)(1)} {(y := 5)} {y:=5} {'!'} {':'} {'}'} {'#'} {'='}")
print(f"""{
    width
    + 1
} {"quoted"} {'''triple'''}""")
print(f"{f'{width:>3}'}|", f'''{f"{f'{x}'}"}''')
print(rf"\n{width}\t", fr"{width}\{{", f"\t{width}\x41\\{width}", f"\N{DIGIT ONE}{width}")
print("a{x}" f"{width}" 'b{{' f"}}")
print(f"{[i * i for i in range(3)]} {None} {True} {10 ** 20} {(1,)}")


class Shown:
    def __str__(self):
        return "str"

    def __repr__(self):
        return "repr"

    def __format__(self, spec):
        return f"format({spec})"


print(f"{Shown()} {Shown():a b} {Shown()!s} {Shown()!r} {Shown()=} {Shown():\x41{width}}")


def note(v):
    print("note", v)
    return v


print(f"{note(1):{note(2)}}{note(3)}")
