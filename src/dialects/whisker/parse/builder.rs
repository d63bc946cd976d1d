//! Tokens to tree: runs the grammar over one piece of code, and builds the nodes that it asks for.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::lexer::Lexed;
use super::token::TokenKind;
use crate::dialects::common::{Depth, Token, for_parser, parse_error};
use crate::dialects::whisker::libraries::LibraryUse;
use crate::dialects::whisker::text;
use crate::dialects::whisker::tree::*;
use crate::syntax::ast::Literal;
use crate::syntax::{Diagnostic, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/whisker.rs"
);

type Built<T> = Result<T, ParseError<usize, Token<TokenKind>, Diagnostic>>;

pub struct Builder<'text> {
    pub text: &'text str,
    pub libraries: &'text mut LibraryUse,
}

fn depths(exprs: &[Expr]) -> impl Iterator<Item = Depth> {
    exprs.iter().map(|expr| expr.depth)
}

fn deepest(body: &[Stmt]) -> Depth {
    body.iter().map(|stmt| stmt.depth).max().unwrap_or_default()
}

impl Builder<'_> {
    /// The statements, and the offset of what ended them.
    pub fn parse(&mut self, Lexed { tokens, end }: Lexed) -> Result<(Vec<Stmt>, usize), Diagnostic> {
        match (grammar::CodeParser::new().parse(self, for_parser(tokens, end.clone().err())), end) {
            (Ok(code), end) => Ok((code, end?)),
            // The code ran out, but the text goes on: blame what ended it.
            (Err(ParseError::UnrecognizedEof { expected, .. }), Ok(end)) if end < self.text.len() => {
                Err(parse_error(ParseError::UnrecognizedToken { token: (end, (), end + 1), expected }, self.text))
            }
            (Err(failure), _) => Err(parse_error(failure, self.text)),
        }
    }

    pub fn identifier(&self, span: Span) -> Identifier {
        Identifier { name: self.text[span.range()].into(), span }
    }

    pub fn name(&mut self, span: Span) -> Expr {
        let name = &self.text[span.range()];
        self.libraries.note_name(name);
        Expr::leaf(ExprKind::Name(name.into()), span)
    }

    pub fn story_variable(&self, span: Span) -> Expr {
        Expr::leaf(ExprKind::StoryVariable(self.text[span.range()][1..].into()), span)
    }

    pub fn number(&self, span: Span) -> Expr {
        let number = text::parse_number(&self.text[span.range()]).expect("the lexer has checked its form");
        Expr::literal(Literal::Float(number), span)
    }

    pub fn string(&self, span: Span) -> Built<Expr> {
        let (mut decoded, end) = (String::new(), span.end as usize - 1);
        let mut rest = &self.text[span.start as usize + 1..end];
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let at = end - escaped.len() - 1;
            let (character, length) = escape(escaped).ok_or_else(|| {
                Diagnostic::syntax("invalid escape in a string", Span::new(at, at + 1))
                    .with_help(r#"the escapes are \\ \" \' \n \r \t \$ and \u{hex}"#)
            })?;
            decoded.extend(plain.chars().chain([character]));
            rest = &escaped[length..];
        }
        Ok(Expr::literal(Literal::Str(text::from_unicode(&(decoded + rest)).into()), span))
    }

    pub fn expr(&self, kind: ExprKind, span: Span) -> Built<Expr> {
        use ExprKind::*;
        let below = match &kind {
            Literal(_) | Name(_) | StoryVariable(_) => Depth::default(),
            Unary(_, value) | Field(value, _) | Parenthesized(value) => value.depth,
            Binary(_, left, right) | Index(left, right) => left.depth.max(right.depth),
            Call(first, args) | MethodCall(first, _, args) => depths(args).fold(first.depth, Depth::max),
            Table(entries) => {
                let parts = entries.iter().flat_map(|entry| entry.key.iter().chain([&entry.value]));
                parts.map(|part| part.depth).max().unwrap_or_default()
            }
            Function(_, function) => deepest(&function.body),
            Script(body) => deepest(body),
        };
        Ok(Expr { kind, span, depth: Depth::above([below], span)? })
    }

    pub fn unary(&self, (operator, span): (Prefix, Span), value: Expr) -> Built<Expr> {
        match (operator, &value.kind) {
            (Prefix::Negate, ExprKind::Literal(Literal::Float(number))) => {
                Ok(Expr::literal(Literal::Float(-number), span.to(value.span)))
            }
            _ => self.expr(ExprKind::Unary(operator, Box::new(value)), span),
        }
    }

    pub fn binary(&self, left: Expr, (operator, span): (Operator, Span), right: Expr) -> Built<Expr> {
        self.expr(ExprKind::Binary(operator, Box::new(left), Box::new(right)), span)
    }

    pub fn field(&mut self, table: Expr, (dot, name): (Span, Identifier)) -> Built<Expr> {
        if let ExprKind::Name(table) = &table.kind {
            self.libraries.note_field(table);
        }
        self.expr(ExprKind::Field(Box::new(table), name.name), dot.to(name.span))
    }

    pub fn parenthesized(&self, value: Expr) -> Built<Expr> {
        let span = value.span;
        if value.is_call() || value.is_target() {
            self.expr(ExprKind::Parenthesized(Box::new(value)), span)
        } else {
            Ok(value)
        }
    }

    pub fn stmt(&self, kind: StmtKind, span: Span) -> Built<Stmt> {
        use StmtKind::*;
        let below = match &kind {
            Empty | Break => None,
            Expr(value) => Some(value.depth),
            Assign(targets, values) => depths(targets).chain(depths(values)).max(),
            Update(target, _, value) => Some(target.depth.max(value.depth)),
            Local(_, values) | Return(values) => depths(values).max(),
            LocalFunction(_, Function { body, .. }) | Do(body) => Some(deepest(body)),
            If(arms, last) => {
                arms.iter().map(|(test, body)| test.depth.max(deepest(body))).chain([deepest(last)]).max()
            }
            While(test, body) | Repeat(body, test) => Some(test.depth.max(deepest(body))),
            Count(count) => {
                let bounds = [&count.first, &count.last].into_iter().chain(&count.step);
                bounds.map(|bound| bound.depth).chain([deepest(&count.body)]).max()
            }
            Each(_, values, body) => depths(values).chain([deepest(body)]).max(),
        };
        Ok(Stmt { kind, span, depth: Depth::above(below, span)? })
    }

    fn check_target(&mut self, target: &Expr) -> Built<()> {
        if let ExprKind::Field(table, field) = &target.kind
            && let ExprKind::Name(table) = &table.kind
        {
            self.libraries.note_store(table, field);
        }
        let error = || Diagnostic::syntax("only a variable or a field of a table can be assigned", target.span).into();
        if target.is_target() { Ok(()) } else { Err(error()) }
    }

    pub fn assignment(&mut self, targets: Vec<Expr>, values: Vec<Expr>) -> Built<StmtKind> {
        targets.iter().try_for_each(|target| self.check_target(target))?;
        Ok(StmtKind::Assign(targets, values))
    }

    pub fn update(&mut self, target: Expr, operator: (Operator, Span), value: Expr) -> Built<StmtKind> {
        self.check_target(&target)?;
        Ok(StmtKind::Update(target, operator, value))
    }

    pub fn function_statement(&mut self, (target, span): (Expr, Span), function: Function) -> Built<StmtKind> {
        let value = self.expr(ExprKind::Function(self.text[span.range()].into(), function), span)?;
        self.assignment(vec![target], vec![value])
    }

    pub fn method_statement(
        &mut self,
        table: Expr,
        member: (Span, Identifier),
        mut function: Function,
    ) -> Built<StmtKind> {
        let span = member.1.span;
        function.params.insert(0, Identifier { name: "self".into(), span });
        let target = self.field(table, member)?;
        self.function_statement((target, span), function)
    }
}

/// The character that `escaped`, the text after a backslash, starts by naming, and how many bytes name it.
fn escape(escaped: &str) -> Option<(char, usize)> {
    let character = match escaped.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        itself @ ('\\' | '"' | '\'' | '$') => itself,
        _ => {
            let digits = escaped.strip_prefix("u{")?.split_once('}')?.0;
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return Some((char::from_u32(code)?, digits.len() + "u{}".len()));
        }
    };
    Some((character, 1))
}
