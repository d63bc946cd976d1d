"""What a faulty pattern or template raises."""

__all__ = ["error"]
__name__ = "re"


class error(Exception):
    def __init__(self, msg, pattern=None, pos=None):
        self.msg, self.pattern, self.pos = msg, pattern, pos
        self.lineno = self.colno = None
        if pattern is not None and pos is not None:
            line_break = "\n" if isinstance(pattern, str) else b"\n"
            lines = pattern[:pos].split(line_break)
            self.lineno, self.colno = len(lines), len(lines[-1]) + 1
            place = f" (line {self.lineno}, column {self.colno})" if line_break in pattern else ""
            msg = f"{msg} at position {pos}{place}"
        super().__init__(msg)
