//! Problems found in a script before it runs.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// The text is not a valid program of its language. Static type errors count too.
    Syntax,
    /// The text stops inside a construct, so a prompt should ask for another line.
    Incomplete,
    /// The program is valid but uses something that hotloop does not implement.
    Unsupported,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self { kind: DiagnosticKind::Syntax, message: message.into(), span, help: None }
    }

    pub fn incomplete(message: impl Into<String>, span: Span) -> Self {
        Self { kind: DiagnosticKind::Incomplete, ..Self::syntax(message, span) }
    }

    /// `feature` completes the sentence "hotloop does not support ...".
    pub fn unsupported(feature: &str, span: Span) -> Self {
        Self { kind: DiagnosticKind::Unsupported, ..Self::syntax(format!("hotloop does not support {feature}"), span) }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
