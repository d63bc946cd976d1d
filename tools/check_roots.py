#!/usr/bin/env python3
"""Find script values that Rust code hides from the collector.

One way is a collection that is held across a call that may collect. That is looked for in the compiler's MIR, so
inferred types count too. A call may collect if it can reach `Vm::collect`: directly, through a closure that it is
given, through any implementation of a trait's method, or by passing the VM to a function pointer. Mend it with
`Vm::root`, a script list or `Vm::no_collection`, or by ending the variable sooner.

The other is a field of a library's object, or of its state, that the type's `trace` does not mention.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Their contents are on Rust's heap, which is not scanned.
CONTAINERS = {"Vec", "SmallVec", "VecDeque", "BinaryHeap", "Box", "HashMap", "HashSet", "BTreeMap", "BTreeSet"}
CONTAINERS |= {"FxHashMap", "FxHashSet", "IntoIter", "IntoKeys", "IntoValues"}
REFERENCES = {"runtime::value::Value", "runtime::heap::gc::Gc", "runtime::heap::gc_ref::GcRef"}
# Whatever is inside these is either traced or owned by something else.
SAFE = {
    "Rooted",
    "RootedVec",
    "Symbol",
    "Vm",
    "Engine",
    "Rc",
    "Arc",
    "Weak",
    "Ref",
    "RefMut",
    "Iter",
    "IterMut",
    "PhantomData",
}
# Variables of hot paths that are safe for a reason that this cannot see. Each must still be found, which also shows
# that the compiler's output, whose form is not promised, is being understood.
EXCUSED = {
    ("bind_and_call", "spilled"): "the parameters are copied into the frame before the first safepoint",
    ("step", "parts"): "`unpack` fills them after its last safepoint",
    ("leave", "values"): "every frame is filled before any is run",
    ("zip", "cursors"): "they never outgrow the inline storage, which is on the stack",
}

LOCAL = re.compile(r"\b_\d+\b")
CLOSURE = re.compile(r"\{closure@[^}]*\}")
TYPE_TOKEN = re.compile(r"\{[^}]*\}|->|\w+(?:::\w+)*|[&*<>()\[\],]")


@dataclass
class Call:
    callee: str
    arguments: list[str]
    result: str


@dataclass
class Block:
    statements: list[str] = field(default_factory=list)
    successors: list[str] = field(default_factory=list)
    call: Call | None = None


@dataclass(eq=False)
class Function:
    path: str
    parameters: list[str] = field(default_factory=list)
    types: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    blocks: dict[str, Block] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path.rpartition("::")[2]

    def calls(self) -> Iterator[tuple[Block, Call]]:
        return ((block, block.call) for block in self.blocks.values() if block.call)

    def type_of(self, operand: str) -> str:
        """Of a local or of a field. A function that is passed by name is its own type."""
        place = operand.removeprefix("copy ").removeprefix("move ")
        if place == operand:
            return "?" if operand.startswith("const ") and "{" not in operand else "{" + operand + "}"
        return self.types.get(place) or place.partition(": ")[2].removesuffix(")") or "?"


def split_list(text: str) -> list[str]:
    """The items of a list in brackets, given the text after the opening one."""
    parts, depth, start = [], 0, 0
    for match in re.finditer(r"->|[<>()\[\]{},]", text):
        depth += (match[0] in "<([{") - (match[0] in ">)]}")
        if depth < 0 or (match[0] == "," and depth == 0):
            parts.append(text[start : match.start()].strip())
            start = match.end()
        if depth < 0:
            return [part for part in parts if part]
    raise ValueError(f"cannot find the end of the list {text}")


@cache
def without_generics(path: str) -> str:
    path, count = re.subn(r"<[^<>]*>", "", path.replace("->", ""))
    return without_generics(path) if count else re.sub(r"(::)+", "::", path).strip(":")


def parse_call(statement: str) -> Call | None:
    match = re.fullmatch(r"(_\d+|\(.*?\)) = (.*\)) -> (?:\[return: .*|unwind .*|bb\d+;)", statement)
    if not match:
        return None
    text, depth = re.sub(r'b?"(?:[^"\\]|\\.)*"|\'(?:[^\'\\]|\\.)\'', "0", match[2]), 0
    for start in reversed(range(len(text))):
        depth += (text[start] == ")") - (text[start] == "(")
        if depth == 0:
            return Call(text[:start], split_list(text[start + 1 :]), match[1])
    raise ValueError(f"cannot read the call {statement}")


def parse_function(text: str) -> Function:
    header, *lines = (line.strip() for line in text.splitlines())
    path, _, signature = header.partition("(_1: ")
    function, block = Function(path if signature else header.partition("()")[0]), Block()
    for number, parameter in enumerate(split_list("_1: " + signature) if signature else [], 1):
        function.parameters.append(parameter.partition(": ")[2])
        function.types[f"_{number}"] = function.parameters[-1]
    for line in lines:
        if match := re.fullmatch(r"let (?:mut )?(_\d+): (.*);", line):
            function.types[match[1]] = match[2]
        elif match := re.fullmatch(r"debug (\w+) => (_\d+);", line):
            function.names[match[2]] = match[1]
        elif match := re.fullmatch(r"(bb\d+)( \(cleanup\))?: \{", line):
            block = Block()
            if not match[2]:
                function.blocks[match[1]] = block
        elif line.endswith(";"):
            block.statements.append(line)
            block.successors, block.call = re.findall(r"\bbb\d+", line.rpartition(" -> ")[2]), parse_call(line)
    return function


def parse_mir(text: str) -> list[Function]:
    """Only code that is given the VM can collect, and the rest is mostly generated parsers."""
    bodies = re.findall(r"^fn (.*\n(?:(?: .*)?\n)*)\}", text, re.MULTILINE)
    return [parse_function(body) for body in bodies if re.search(r"\bVm\b|\bEngine\b|NoCollection", body)]


class Types:
    """Which types refer to the heap, and which hide such references. The project's own are read from its source."""

    def __init__(self, sources: dict[str, str]) -> None:
        self.definitions: dict[str, dict[str, str]] = defaultdict(dict)
        self.known: dict[tuple[str, str], tuple[bool, bool]] = {}
        # The array crate knows no VM, and some of its types have namesakes here.
        self.foreign = {
            module: set(re.findall(r"\w+", " ".join(re.findall(r"use hotloop_array::([^;]*)", source))))
            for module, source in sources.items()
        }
        item = r"^(?:pub\S* )?(?:struct|enum) (\w+)[^{(;\n]*(\(.*\);|\{\n(?:(?: .*)?\n)*\})"
        item += r"|^(?:pub\S* )?type (\w+).*?=(.*)"
        for module, source in sources.items():
            for name, body, alias, meaning in re.findall(item, re.sub(r"//.*", "", source), re.MULTILINE):
                fields = re.sub(r"(?m)^    [A-Z]\w*|[{}]", "", body)
                self.definitions[name or alias][f"{module}::{name or alias}"] = fields or meaning

    def meanings(self, path: str, module: str) -> list[str]:
        candidates = self.definitions.get(path.rpartition("::")[2], {})
        if path in self.foreign.get(module, ()):
            return []
        if not module:
            return [full for full in candidates if f"::{full}".endswith(f"::{path}")]
        for nearby in (module + "::", module.rpartition("::")[0] + "::", module.split("::")[0] + "::", "runtime::"):
            if found := [full for full in candidates if full.startswith(nearby)]:
                return found
        return []

    def inspect(self, text: str, module: str = "") -> tuple[bool, bool]:
        """Whether the type refers to the heap, and whether it does so from inside a container."""
        if (text, module) not in self.known:
            self.known[text, module] = False, False
            self.known[text, module] = self.inspect_afresh(text, module)
        return self.known[text, module]

    def inspect_afresh(self, text: str, module: str) -> tuple[bool, bool]:
        refers = hides = is_skipped = is_container = False
        enclosing: list[tuple[bool, bool]] = []
        for token in TYPE_TOKEN.findall(text):
            name = token.rpartition("::")[2]
            if token in "<([":
                enclosing.append((is_skipped, is_container))
            elif token in ">)],":
                if token != "," and enclosing:
                    enclosing.pop()
                is_skipped, is_container = enclosing[-1] if enclosing else (False, False)
            elif token in ("&", "*", "->", "fn", "dyn", "impl") or name in SAFE:
                is_skipped = True
            elif name in CONTAINERS:
                is_container |= not re.search(r"array::|option::", token)
            elif not is_skipped:
                for full in self.meanings(token, module):
                    own = self.definitions[name][full], full.rpartition("::")[0]
                    inner_refers, inner_hides = (True, False) if full in REFERENCES else self.inspect(*own)
                    refers |= inner_refers
                    hides |= inner_hides or (inner_refers and is_container)
                    is_skipped = full in REFERENCES
        return refers, hides

    def hides(self, text: str) -> bool:
        return self.inspect(text)[1]

    def lends_vm(self, text: str) -> bool:
        bodies = (body for name in re.findall(r"\w+", text) for body in self.definitions.get(name, {}).values())
        return any(re.search(r"mut (\w+::)*(Vm|Engine)\b|Box<Vm>", part) for part in (text, *bodies))

    def fit(self, parameter: str, argument: str) -> bool:
        wanted, given = self.outline(parameter), self.outline(argument)
        return wanted == given or wanted is None or (given is None and not self.lends_vm(parameter))

    def outline(self, text: str) -> str | None:
        """Enough of a type to tell methods of one name apart, or `None` if it might be anything."""
        names = [token.rpartition("::")[2] for token in TYPE_TOKEN.findall(text) if token not in ("&", "mut", "<")]
        outline = names[: 2 if names[:1] == ["Gc"] else 1]
        is_known = outline and all(name in self.definitions or name in ("Option", "Result", "Vec") for name in outline)
        return " ".join(outline) if is_known else None


class Program:
    def __init__(self, functions: list[Function], types: Types) -> None:
        self.functions, self.types = functions, types
        self.named: dict[str, list[Function]] = defaultdict(list)
        for function in functions:
            is_closure = function.path.endswith("}")
            closure = CLOSURE.search(function.parameters[0]) if is_closure and function.parameters else None
            if closure:
                self.named[closure[0]].append(function)
            elif any(map(types.lends_vm, function.parameters)):
                self.named[function.name].append(function)
        # For each function that may collect, the one through which it does.
        self.collecting: dict[Function, Function | None] = {}
        callers = defaultdict(list)
        for function in functions:
            if function.path.endswith("::collect") and function.parameters == ["&mut Vm"]:
                self.collecting[function] = None
            for block, call in function.calls():
                if not self.is_guarded(function, block):
                    if self.is_indirect(function, call):
                        self.collecting[function] = None
                    for target in self.targets(function, call):
                        callers[target].append(function)
        work = list(self.collecting)
        for callee in work:
            for caller in callers[callee]:
                if caller not in self.collecting:
                    self.collecting[caller] = callee
                    work.append(caller)

    def resolve(self, path: str, arguments: list[str] | None) -> list[Function]:
        if re.match(r"<&?(mut )?\{closure@[^}]*\} as (\w+::)*Fn", path):
            # It is among the callbacks, and no method of that name.
            return []
        plain = without_generics(path)
        candidates = self.named.get(plain.rpartition("::")[2], [])
        is_method = "<impl " in path or path.startswith("<")
        if not is_method and (exact := [function for function in candidates if function.path == plain]):
            return exact

        def fits(function: Function) -> bool:
            if arguments is None:
                owner = re.search(r"<impl (.*)>::", path)
                return not owner or self.types.fit(function.parameters[0], owner[1])
            return len(arguments) == len(function.parameters) and all(
                map(self.types.fit, function.parameters, arguments)
            )

        return [function for function in candidates if "<impl " in function.path and fits(function)]

    def callbacks(self, function: Function, call: Call) -> list[Function]:
        given = " ".join(map(function.type_of, call.arguments))
        closures = [body for closure in CLOSURE.findall(call.callee + given) for body in self.named.get(closure, [])]
        return closures + [it for path in re.findall(r"\{([^{}@]+)\}", given) for it in self.resolve(path, None)]

    def targets(self, function: Function, call: Call) -> list[Function]:
        return self.resolve(call.callee, list(map(function.type_of, call.arguments))) + self.callbacks(function, call)

    @staticmethod
    def is_indirect(function: Function, call: Call, kinds: str = "dyn ") -> bool:
        is_unknown = re.match(rf"copy |move |<[^{{]*({kinds})[^{{]* as (\w+::)*Fn", call.callee)
        return bool(is_unknown) and any(re.search(r"&mut (\w+::)*Vm\b", function.type_of(it)) for it in call.arguments)

    def is_guarded(self, function: Function, block: Block) -> bool:
        guards = [local for local, ty in function.types.items() if re.match(r"(\w+::)*NoCollection<", ty)]
        return any(self.is_held_across(function, block, guard) for guard in guards)

    def route(self, function: Function | None) -> str:
        steps = []
        while function:
            steps.append(function.name)
            function = self.collecting[function]
        return " > ".join(steps)

    def hazards(self, function: Function) -> dict[str, str]:
        """The locals that are held across a collection, each with the route of one such call."""
        found: dict[str, str] = {}
        hiding = [local for local, ty in function.types.items() if self.types.hides(ty)]
        for block, call in function.calls() if hiding else []:
            target = next((it for it in self.targets(function, call) if it in self.collecting), None)
            # A generic function's callers answer for what their closures reach, but not for what it holds meanwhile.
            if not (target or self.is_indirect(function, call, "")) or self.is_guarded(function, block):
                continue
            held = [local for local in hiding if self.is_held_across(function, block, local)]
            if any(callback in self.collecting for callback in self.callbacks(function, call)):
                # An adaptor such as `for_each` or `collect` holds what it takes and what it gives.
                held += [local for local in hiding if local in LOCAL.findall(" ".join([call.result, *call.arguments]))]
            for local in held:
                found.setdefault(local, self.route(target) or "an indirect call")
        return found

    def is_held_across(self, function: Function, call: Block, local: str) -> bool:
        """Whether some path reaches the block's call with the local neither moved nor dropped since it was assigned."""

        def gives_up(statement: str) -> bool:
            part = re.search(rf"(?:move |^drop\()\(+{local}\b.*: (.*?)\)", statement)
            whole = re.search(rf"^(drop|StorageDead)\({local}\)|\b(move|copy) {local}\b", statement)
            return bool(whole or (part and self.types.hides(part[1])))

        work, seen = [("bb0", int(local[1:]) in range(1, len(function.parameters) + 1))], set()
        while work:
            label, is_held = state = work.pop()
            if state in seen or label not in function.blocks:
                continue
            seen.add(state)
            block = function.blocks[label]
            for statement in block.statements:
                is_held = is_held and not gives_up(statement)
                if is_held and block is call and statement is block.statements[-1]:
                    return True
                # A field that is copied is a `Box` about to be followed, which its struct still owns.
                is_held = is_held or bool(re.match(rf"{local} = (?!\w*copy \()", statement))
            # A drop flag skips the drop only if the local has been moved already.
            flag = re.fullmatch(r"switchInt\(copy (_\d+)\) -> \[0: \w+, otherwise: (\w+)\];", block.statements[-1])
            if flag and flag[1] not in function.names:
                last = function.blocks[flag[2]].statements[-1]
                is_held = is_held and not (last.startswith("drop(") and gives_up(last))
            work += [(successor, is_held) for successor in block.successors]
        return False


def untraced_fields(sources: dict[str, str], types: Types) -> Iterator[str]:
    implementations = (
        r"^impl(?:<.*>)? (?:Foreign|Extension|Traced) for (\w+).*\{(?:\}|\n((?:(?: .*)?\n)*)\})"
        r"|^foreign_iterator!\((\w+) \{(.*?)\}"
        r"|^impl (\w+) \{\n((?:(?: .*)?\n)*?    (?:pub\S* )?fn trace\((?:(?: .*)?\n)*)\}"
    )
    for module, source in sources.items():
        for match in (
            re.findall(implementations, source, re.MULTILINE) if not module.startswith(("runtime", "jit")) else []
        ):
            name, body = next(pair for pair in zip(match[::2], match[1::2], strict=True) if pair[0])
            method = re.search(r"fn (?:trace|mark)\(.*\n((?:(?:     .*)?\n)*)", body)
            traced = method[1] if method else match[3]
            for full in types.meanings(name, module):
                definition = types.definitions[name][full]
                for position, part in enumerate(split_list(definition.removeprefix("(") + ")")):
                    label = re.match(r"(?:pub\S* )?(\w+): ", part)
                    word = label[1] if label else rf"self\.{position}|match self|= \*?self"
                    if types.inspect(part, module)[0] and not re.search(rf"\b({word})\b", traced):
                        yield f"{full} does not trace `{part}`"


def read_sources() -> dict[str, str]:
    paths = (ROOT / "src").rglob("*.rs")
    modules = {"::".join(path.relative_to(ROOT / "src").with_suffix("").parts): path for path in paths}
    return {module.removesuffix("::mod"): path.read_text() for module, path in modules.items()}


def build_mir() -> str:
    with tempfile.TemporaryDirectory() as folder:
        mir = Path(folder) / "hotloop.mir"
        # Without optimisation nothing is inlined, so the calls are those of the source.
        flags = [f"--emit=mir={mir}", "-Copt-level=0"]
        subprocess.run(["cargo", "rustc", "--locked", "-p", "hotloop", "--lib", "--", *flags], cwd=ROOT, check=True)
        return mir.read_text()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--mir", type=Path, help="read this output of `rustc --emit=mir` instead of building the library"
    )
    mir = parser.parse_args().mir
    sources = read_sources()
    program = Program(parse_mir(mir.read_text() if mir else build_mir()), Types(sources))
    problems, unused = list(untraced_fields(sources, program.types)), set(EXCUSED)
    for function in program.functions:
        for local, route in program.hazards(function).items():
            name, ty = function.names.get(local, "_"), re.sub(r"\w+::", "", function.types[local])
            unused.discard((function.name, name))
            if (function.name, name) not in EXCUSED:
                problems.append(f"{function.path} holds `{name}: {ty}` across {route}")
    problems += [f"`{name}` in {function} is excused, but was not found" for function, name in sorted(unused)]
    print("\n".join(problems) or f"{len(program.collecting)} functions may collect, and no value is hidden across one")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
