//! The content of a passage: lines of text, and the tags within them.

use super::choices::is_choice;
use super::lexer::{self, Until, is_blank, is_name_character, is_special_space, never_closed};
use super::{Parsed, Parser, starts_name};
use crate::dialects::common::{MAX_BRACKETS, unexpected_character, with_stack};
use crate::dialects::whisker::tree::*;
use crate::syntax::{Diagnostic, Span};

/// Where content stands, which decides what ends it.
#[derive(Clone, Copy, Default)]
pub struct Context {
    is_in_label: bool,
    /// In an option or an inline branch, which a `}` ends.
    is_in_braces: bool,
    ends_at_bar: bool,
}

/// What ended a run of content.
enum End {
    /// The next `::` or the end of the text, or for a label the end of its line.
    Passage,
    Bar,
    Brace,
    Bracket,
    Elif(Expr, Span),
    Else(Span),
    Slash(Span),
}

/// What a `{` turned out to open.
enum Tag {
    Node(NodeKind),
    End(End),
}

impl End {
    /// The error if it stops something other than a conditional: `otherwise`, unless it is a part of one.
    fn misplaced(self, otherwise: Diagnostic) -> Diagnostic {
        let (tag, span) = match self {
            Self::Elif(_, span) => ("{elif}", span),
            Self::Else(span) => ("{else}", span),
            Self::Slash(span) => ("{/}", span),
            _ => return otherwise,
        };
        Diagnostic::syntax(format!("this '{tag}' belongs to no conditional"), span)
    }
}

impl Parser<'_> {
    /// Starts at the start of a line, and stops at the next `::` or the end.
    pub(super) fn passage_content(&mut self) -> Parsed<Content> {
        self.is_at_line_start = true;
        match self.content(Context::default())? {
            (mut content, End::Passage) => {
                content.push(self.node(NodeKind::EndOfLine, self.at));
                Ok(content)
            }
            (_, end) => Err(end.misplaced(self.error_here("unexpected end of the passage"))),
        }
    }

    /// Starts at its `[`.
    pub(super) fn label(&mut self) -> Parsed<Content> {
        let start = self.at;
        self.eat("[");
        match self.nested(Context { is_in_label: true, ..Context::default() }, start)? {
            (label, End::Bracket) => Ok(label),
            (_, end) => Err(end.misplaced(never_closed("[", start))),
        }
    }

    fn node(&self, kind: NodeKind, start: usize) -> Node {
        Node { kind, span: Span::new(start, self.at) }
    }

    fn nested(&mut self, context: Context, start: usize) -> Parsed<(Content, End)> {
        if self.nesting == MAX_BRACKETS {
            let message = format!("too many nested conditionals and options (the limit is {MAX_BRACKETS})");
            return Err(Diagnostic::syntax(message, Span::new(start, start + 1)));
        }
        self.nesting += 1;
        let content = with_stack(|| self.content(context));
        self.nesting -= 1;
        content
    }

    fn content(&mut self, context: Context) -> Parsed<(Content, End)> {
        let (mut content, mut open_brackets) = (Content::new(), 0usize);
        let end = loop {
            if std::mem::take(&mut self.is_at_line_start) && !self.line_start(context, &mut content)? {
                break End::Passage;
            }
            if self.is_at_line_start || self.skip_comment()? {
                continue;
            }
            let (start, Some(next)) = (self.at, self.peek()) else { break End::Passage };
            let is_label_itself = context.is_in_label && !context.is_in_braces;
            self.at += next.len_utf8();
            let kind = match next {
                '\n' if is_label_itself => break End::Passage,
                '\n' if !context.is_in_label => {
                    self.is_at_line_start = true;
                    NodeKind::EndOfLine
                }
                '|' if context.ends_at_bar => break End::Bar,
                '}' if context.is_in_braces => break End::Brace,
                ']' if is_label_itself && open_brackets == 0 => break End::Bracket,
                '[' | ']' => {
                    open_brackets = if next == '[' { open_brackets + 1 } else { open_brackets.saturating_sub(1) };
                    NodeKind::Text
                }
                '\\' => self.escape(),
                '$' => self.interpolation(start)?,
                '{' => match self.tag(context, start)? {
                    Tag::Node(kind) => kind,
                    Tag::End(end) => break end,
                },
                _ => NodeKind::Text,
            };
            match (content.last_mut(), &kind) {
                (Some(Node { kind: NodeKind::Text, span }), NodeKind::Text) if span.end as usize == start => {
                    span.end = self.at as u32;
                }
                _ => content.push(self.node(kind, start)),
            }
        };
        Ok((content, end))
    }

    /// Text may have any kind of space, but one that turns a choice or the like into text is a mistake nobody can see.
    fn refuse_disguised_markup(&self) -> Parsed<()> {
        let line = &self.text[self.at..lexer::end_of_line(self.text, self.at)];
        let Some((offset, space)) = line.char_indices().find(|&(_, next)| is_special_space(next)) else {
            return Ok(());
        };
        let plain = line.replace(is_special_space, " ");
        let plain = plain.trim_start_matches(is_blank);
        let has_marker = ["::", "->", "@onEnter:", "@onExit:", "@fallback:"].iter().any(|it| plain.starts_with(it));
        if has_marker || is_assignment(plain) || is_choice(plain) {
            return Err(unexpected_character(space, self.at + offset));
        }
        Ok(())
    }

    /// Reads a line that is blank or not text, up to its end. Returns false at the start of the next passage.
    fn line_start(&mut self, context: Context, content: &mut Content) -> Parsed<bool> {
        let line_start = self.at;
        self.skip_blanks();
        if self.eat("\n") {
            self.is_at_line_start = true;
            content.push(self.node(NodeKind::BlankLine, line_start));
            return Ok(true);
        }
        self.skip_inline_space()?;
        let (start, rest) = (self.at, self.rest());
        let kind = match () {
            _ if rest.starts_with("::") => return Ok(false),
            _ if context.is_in_braces => None,
            _ if self.eat("->") => Some(NodeKind::Goto(self.passage_name("'->'")?)),
            _ if is_assignment(rest) => Some(NodeKind::Run(self.line_of_code()?)),
            _ if is_choice(rest) => Some(NodeKind::Choice(Box::new(self.choice()?))),
            _ => self.refuse_disguised_markup().map(|()| None)?,
        };
        match kind {
            Some(kind) => content.push(self.node(kind, start)),
            None => self.at = line_start,
        }
        Ok(true)
    }

    /// Starts after the backslash.
    fn escape(&mut self) -> NodeKind {
        let character = match self.peek() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some(itself @ ('$' | '{' | '}' | '[' | ']' | '|' | ':' | '\\')) => itself,
            _ => return NodeKind::Text,
        };
        self.at += 1;
        NodeKind::Escape(character)
    }

    /// Starts after the `$` at `start`.
    fn interpolation(&mut self, start: usize) -> Parsed<NodeKind> {
        if self.eat("{") {
            return Ok(NodeKind::Show(self.expression_to_brace(start + 1)?));
        }
        if !starts_name(self.rest()) {
            return Ok(NodeKind::Text);
        }
        self.at = self.text.len() - self.rest().trim_start_matches(is_name_character).len();
        Ok(NodeKind::Show(self.builder.story_variable(Span::new(start, self.at))))
    }

    /// Starts after the `{` at `start`.
    fn tag(&mut self, context: Context, start: usize) -> Parsed<Tag> {
        if self.rest().starts_with('{') {
            self.at = start;
            return Ok(Tag::Node(NodeKind::ShowScript(self.script()?)));
        }
        self.skip_space()?;
        let orders = [
            ("|", Order::StayOnLast),
            ("&|", Order::Cycle),
            ("!|", Order::Once),
            ("*", Order::Once),
            ("~|", Order::Random),
        ];
        if let Some((_, order)) = orders.into_iter().find(|(mark, _)| self.eat(mark)) {
            return Ok(Tag::Node(NodeKind::Alternatives(order, self.options(context, start, usize::MAX)?)));
        }
        let span = |parser: &Self| Span::new(start, parser.at);
        Ok(if self.eat("/") {
            self.close_brace(start)?;
            Tag::End(End::Slash(span(self)))
        } else if self.eat_word("else") {
            self.close_brace(start)?;
            Tag::End(End::Else(span(self)))
        } else if self.eat_word("elif") {
            Tag::End(End::Elif(self.expression_to_brace(start)?, span(self)))
        } else if self.eat_word("do") {
            Tag::Node(NodeKind::Run(self.statements_to_brace(start)?))
        } else {
            Tag::Node(self.conditional_or_assignment(context, start)?)
        })
    }

    fn conditional_or_assignment(&mut self, context: Context, start: usize) -> Parsed<NodeKind> {
        let code = self.code_in_tag(start)?;
        if starts_with_assignment(&code) {
            self.close_brace(start)?;
            return Ok(NodeKind::Run(code));
        }
        let test = self.expression(code)?;
        if self.eat(":") {
            let mut branches = self.options(context, start, 2)?.into_iter();
            return Ok(NodeKind::If(
                vec![(test, branches.next().unwrap_or_default())],
                branches.next().unwrap_or_default(),
            ));
        }
        self.close_brace(start)?;
        let unclosed = Diagnostic::syntax("this conditional is never closed", Span::new(start, self.at))
            .with_help("end it with '{/}', or write '${...}' to show a value");
        let (mut arms, mut test) = (Vec::new(), Some(test));
        loop {
            let (body, end) = self.nested(context, start)?;
            match (test.take(), end) {
                (Some(own), End::Elif(next, _)) => {
                    arms.push((own, body));
                    test = Some(next);
                }
                (Some(own), End::Else(_)) => arms.push((own, body)),
                (Some(own), End::Slash(_)) => {
                    arms.push((own, body));
                    return Ok(NodeKind::If(arms, Content::new()));
                }
                (None, End::Slash(_)) => return Ok(NodeKind::If(arms, body)),
                (None, End::Elif(_, span) | End::Else(span)) => {
                    return Err(Diagnostic::syntax("this conditional has already had its '{else}'", span));
                }
                _ => return Err(unclosed),
            }
        }
    }

    /// Up to `limit` trimmed pieces of content, with `|` between them and `}` after the last.
    fn options(&mut self, context: Context, start: usize, limit: usize) -> Parsed<Vec<Content>> {
        let mut options = Vec::new();
        loop {
            self.skip_space()?;
            let context = Context { is_in_braces: true, ends_at_bar: options.len() + 1 < limit, ..context };
            let (mut option, end) = self.nested(context, start)?;
            self.trim_end(&mut option);
            options.push(option);
            match end {
                End::Bar => {}
                End::Brace => return Ok(options),
                _ => return Err(end.misplaced(never_closed("{", start))),
            }
        }
    }

    fn trim_end(&self, content: &mut Content) {
        while let Some(Node { kind: kind @ (NodeKind::Text | NodeKind::EndOfLine | NodeKind::BlankLine), span }) =
            content.last_mut()
        {
            let kept = self.text[span.range()].trim_end_matches(|c| is_blank(c) || c == '\n').len();
            if matches!(kind, NodeKind::Text) && kept > 0 {
                span.end = span.start + kept as u32;
                return;
            }
            content.pop();
        }
    }

    /// Code in the tag whose `{` is at `start`, up to a `}` or a `:`.
    pub(super) fn code_in_tag(&mut self, start: usize) -> Parsed<Vec<Stmt>> {
        let lexed = lexer::tokenize(self.text, self.at, Until::EndOfTag);
        // Without its `}`, a tag runs on into prose, where any error would mislead.
        let stop = lexed.end.as_ref().map_or_else(|error| error.span.start as usize, |&end| end);
        let (read, after) = (&self.text[start..stop], &self.text[stop..]);
        let looks_closed = after.find(['{', '}']).is_some_and(|brace| after[brace..].starts_with('}'));
        let has_run_on = read.contains('\n') && (!looks_closed || after.starts_with("::") || read.ends_with('$'));
        if after.is_empty() || has_run_on {
            return Err(never_closed("{", start));
        }
        self.code(lexed)
    }

    pub(super) fn close_brace(&mut self, start: usize) -> Parsed<()> {
        self.skip_space()?;
        match self.peek() {
            _ if self.eat("}") => Ok(()),
            Some(':') if !self.rest().starts_with("::") => {
                Err(lexer::script_only("a call with ':'", Span::new(self.at, self.at + 1)))
            }
            _ => Err(Diagnostic::syntax("expected '}' to end this tag", Span::new(start, start + 1))),
        }
    }

    pub(super) fn statements_to_brace(&mut self, start: usize) -> Parsed<Vec<Stmt>> {
        let code = self.code_in_tag(start)?;
        self.close_brace(start)?;
        Ok(code)
    }

    pub(super) fn expression_to_brace(&mut self, start: usize) -> Parsed<Expr> {
        let code = self.statements_to_brace(start)?;
        self.expression(code)
    }
}

pub fn starts_with_assignment(code: &[Stmt]) -> bool {
    matches!(code.first(), Some(Stmt { kind: StmtKind::Assign(..) | StmtKind::Update(..), .. }))
}

/// `*=` and `/=` count, so that they are reported rather than shown.
fn is_assignment(line: &str) -> bool {
    let name = line.strip_prefix('$').filter(|name| starts_name(name)).or(line.starts_with('_').then_some(line));
    name.map(|name| name.trim_start_matches(is_name_character).trim_start_matches(is_blank)).is_some_and(|after| {
        let after = after.strip_prefix(['+', '-', '*', '/']).unwrap_or(after);
        after.starts_with('=') && !after.starts_with("==")
    })
}
