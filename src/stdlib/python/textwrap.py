"""Wrapping, filling, indenting and shortening paragraphs."""

__all__ = ["TextWrapper", "wrap", "fill", "dedent", "indent", "shorten"]

_SPACES = "\t\n\x0b\x0c\r "
_TO_BLANKS = dict.fromkeys(map(ord, _SPACES), " ")


def _is_word(character):
    return character.isalnum() or character == "_"


def _are_letters(text):
    return bool(text) and all(_is_word(character) and not character.isdecimal() for character in text)


def _dash_end(word, start):
    """The end of a dash of two or more hyphens that starts there, between words, or else 0."""
    if not start or not word.startswith("--", start) or not (_is_word(word[start - 1]) or word[start - 1] in "!\"'&.,?"):
        return 0
    end = start
    while word.startswith("-", end):
        end += 1
    return end if _is_word(word[end : end + 1]) else 0


def _joins_words(word, hyphen):
    """Whether two letters come before it and two after, where each pair may have a hyphen of its own."""
    sides = word[max(hyphen - 3, 0) : hyphen][::-1], word[hyphen + 1 : hyphen + 4]
    pairs = [side[::2] if side[1:2] == "-" else side[:2] for side in sides]
    return all(len(pair) == 2 and _are_letters(pair) for pair in pairs)


def _split_at_hyphens(word):
    pieces, start, position = [], 0, 0
    while (position := word.find("-", position + 1)) >= 0:
        if end := _dash_end(word, position):
            pieces += word[start:position], word[position:end]
            start = position = end
        elif position > start and _joins_words(word, position):
            pieces.append(word[start : position + 1])
            start = position + 1
    return [piece for piece in (*pieces, word[start:]) if piece]


def _ends_sentence(chunk):
    if chunk.endswith(('"', "'")):
        chunk = chunk[:-1]
    return chunk.endswith((".", "!", "?")) and "a" <= chunk[-2:-1] <= "z"


class TextWrapper:
    def __init__(self, width=70, initial_indent="", subsequent_indent="", expand_tabs=True, replace_whitespace=True,
                 fix_sentence_endings=False, break_long_words=True, drop_whitespace=True, break_on_hyphens=True,
                 tabsize=8, *, max_lines=None, placeholder=" [...]"):
        self.width, self.initial_indent, self.subsequent_indent = width, initial_indent, subsequent_indent
        self.expand_tabs, self.tabsize, self.replace_whitespace = expand_tabs, tabsize, replace_whitespace
        self.fix_sentence_endings, self.drop_whitespace = fix_sentence_endings, drop_whitespace
        self.break_long_words, self.break_on_hyphens = break_long_words, break_on_hyphens
        self.max_lines, self.placeholder = max_lines, placeholder

    def _chunks(self, text):
        """The runs of spaces, and the pieces of words between which a line may end."""
        if self.expand_tabs:
            text = text.expandtabs(self.tabsize)
        blanked = text.translate(_TO_BLANKS)
        if self.replace_whitespace:
            text = blanked
        chunks, start, done = [], 0, 0
        for word in blanked.split(" "):
            if word:
                if start > done:
                    chunks.append(text[done:start])
                chunks += _split_at_hyphens(word) if self.break_on_hyphens and "-" in word else [word]
                done = start + len(word)
            start += len(word) + 1
        if done < len(text):
            chunks.append(text[done:])
        if self.fix_sentence_endings:
            for position in range(1, len(chunks)):
                if chunks[position] == " " and _ends_sentence(chunks[position - 1]):
                    chunks[position] = "  "
        return chunks

    def _take_line(self, pending, width):
        """Takes as much as fits from the chunks, whose first is at the end of the list."""
        taken, room = [], width
        while pending and len(pending[-1]) <= room:
            room -= len(pending[-1])
            taken.append(pending.pop())
        if pending and len(pending[-1]) > width:
            if self.break_long_words:
                word, cut = pending.pop(), room if width > 0 else 1
                hyphen = word.rfind("-", 0, cut) if self.break_on_hyphens and len(word) > cut else 0
                if hyphen > 0 and word[:hyphen].strip("-"):
                    cut = hyphen + 1
                taken.append(word[:cut])
                if cut < len(word):
                    pending.append(word[cut:])
            elif not taken:
                taken.append(pending.pop())
        if self.drop_whitespace and taken and not taken[-1].strip():
            taken.pop()
        return taken

    def _cut_short(self, lines, margin, taken):
        while taken:
            line = margin + "".join(taken) + self.placeholder
            if taken.pop().strip() and len(line) <= self.width:
                return [*lines, line]
        if lines and len(line := lines[-1].rstrip() + self.placeholder) <= self.width:
            return [*lines[:-1], line]
        return [*lines, margin + self.placeholder.lstrip()]

    def wrap(self, text):
        pending, lines = self._chunks(text)[::-1], []
        if self.width <= 0:
            raise ValueError(f"invalid width {self.width!r} (must be > 0)")
        if self.max_lines is not None:
            last_margin = self.subsequent_indent if self.max_lines > 1 else self.initial_indent
            if len(last_margin + self.placeholder.lstrip()) > self.width:
                raise ValueError("placeholder too large for max width")
        while pending:
            margin = self.subsequent_indent if lines else self.initial_indent
            if self.drop_whitespace and lines and not pending[-1].strip():
                pending.pop()
            if taken := self._take_line(pending, self.width - len(margin)):
                line = margin + "".join(taken)
                if self.max_lines is not None and len(lines) + 1 >= self.max_lines:
                    is_all = not pending or self.drop_whitespace and len(pending) == 1 and not pending[0].strip()
                    if not is_all or len(line) > self.width:
                        return self._cut_short(lines, margin, taken)
                lines.append(line)
        return lines

    def fill(self, text):
        return "\n".join(self.wrap(text))


def wrap(text, width=70, **kwargs):
    return TextWrapper(width, **kwargs).wrap(text)


def fill(text, width=70, **kwargs):
    return TextWrapper(width, **kwargs).fill(text)


def shorten(text, width, **kwargs):
    return TextWrapper(width, max_lines=1, **kwargs).fill(" ".join(text.split()))


def dedent(text):
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[: len(line) - len(line.lstrip(" \t"))] for line in lines if line]
    # What the first and the last in order share, all share.
    shared, last = min(margins, default=""), max(margins, default="")
    while not last.startswith(shared):
        shared = shared[:-1]
    return "\n".join([line[len(shared) :] for line in lines])


def indent(text, prefix, predicate=None):
    wants = str.strip if predicate is None else predicate
    return "".join([prefix + line if wants(line) else line for line in text.splitlines(True)])
