class Halt(Exception):
    pass


class Machine:
    handlers = {}

    def op(name, table=handlers):
        def register(fn):
            table[name] = fn
            return fn
        return register

    def __init__(self, source):
        self.stack, self.vars, self.labels, self.code = [], {}, {}, []
        for line in source.strip().split("\n"):
            line, _, _ = line.partition(";")
            for word in line.split():
                if word.endswith(":"):
                    self.labels[word[:-1]] = len(self.code)
                else:
                    self.code.append(tuple(word.split("=", 1)))

    @op("push")
    def _(self, n): self.stack.append(int(n, 0))
    @op("get")
    def _(self, name): self.stack.append(self.vars[name])
    @op("set")
    def _(self, name): self.vars[name] = self.stack.pop()
    @op("mul")
    def _(self): self.stack[-2:] = [self.stack[-2] * self.stack[-1]]
    @op("dec")
    def _(self): self.stack[-1] -= 1
    @op("jnz")
    def _(self, label): self.pc = self.labels[label] if self.stack.pop() else self.pc
    @op("halt")
    def _(self): raise Halt(self.stack)

    def run(self):
        self.pc = steps = 0
        try:
            while True:
                name, *args = self.code[self.pc]
                self.pc += 1
                steps += 1
                try:
                    self.handlers[name](self, *args)
                except (KeyError, IndexError, TypeError) as e:
                    raise RuntimeError(f"fault at {self.pc - 1} ({name})") from e
        except Halt as h:
            return h.args[0]
        finally:
            print("ran", steps, "steps")


print(Machine("""
    push=0x19 set=n push=1   ; 25 factorial
    loop: get=n mul get=n dec set=n get=n jnz=loop
    halt
""").run())
for bad in ["push=1 mul", "get=x", "push", "set=y"]:
    try:
        Machine(bad).run()
    except RuntimeError as e:
        print(e, "<-", repr(e.__cause__))
