//! The languages. Each turns text into the shared AST and supplies its built-ins and printing rules.
//!
//! Invariant: nothing outside this folder asks which dialect is running.

mod common;
mod golemscript;
pub mod python;
mod scriptling;
mod whisker;
mod whistle;
mod zing;

use std::path::Path;

pub use common::within_limits;

use crate::runtime::{Gc, Language, Module, Outcome, Vm};
use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source};

macro_rules! dialects {
    ($($(#[$attribute:meta])* $variant:ident => $definition:path,)*) => {
        /// A language that hotloop runs.
        ///
        /// ```
        /// use hotloop::Dialect;
        ///
        /// assert_eq!(Dialect::from_name("python"), Some(Dialect::Python));
        /// assert_eq!(Dialect::default().extensions()[0], "py");
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$attribute])* $variant,)*
        }

        impl Dialect {
            /// Every dialect.
            pub const ALL: &[Dialect] = &[$(Dialect::$variant),*];

            pub(crate) fn definition(self) -> &'static Definition {
                match self {
                    $(Dialect::$variant => &$definition,)*
                }
            }
        }
    };
}

dialects! {
    /// A large subset of Python 3.11.
    #[default]
    Python => python::DEFINITION,
    /// Python's syntax with a precedence ladder of its own and 64-bit integers.
    Scriptling => scriptling::DEFINITION,
    /// A language of 32-bit integers whose arrays and objects are values.
    GolemScript => golemscript::DEFINITION,
    /// Interactive fiction, with a Lua-like script inside.
    Whisker => whisker::DEFINITION,
    /// A statically typed language with WebAssembly's numbers.
    Whistle => whistle::DEFINITION,
    /// A Swift-flavoured language with element types, and the syntax of formulas.
    Zing => zing::DEFINITION,
}

/// All that the rest of hotloop knows of a dialect.
pub struct Definition {
    /// In lower case.
    pub name: &'static str,
    /// In lower case and without the dot, the usual one first.
    pub extensions: &'static [&'static str],
    pub front_end: fn() -> Box<dyn FrontEnd>,
    pub language: &'static dyn Language,
}

impl Dialect {
    /// The name in lower case, as `--dialect` takes it.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The extensions of its files without the dot, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.definition().extensions
    }

    /// The dialect of that name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// The dialect that a `#!` first line of `text` names, or else the one that the extension of `path` belongs to.
    ///
    /// ```
    /// use hotloop::Dialect;
    ///
    /// assert_eq!(Dialect::detect("model.PY", ""), Some(Dialect::Python));
    /// assert_eq!(Dialect::detect("model", "#!/usr/bin/env python3.11\n"), Some(Dialect::Python));
    /// assert_eq!(Dialect::detect("model.txt", "print(1)"), None);
    /// ```
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Option<Self> {
        Self::from_interpreter_line(text).or_else(|| {
            let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
            Self::ALL.iter().copied().find(|dialect| dialect.extensions().contains(&extension.as_str()))
        })
    }

    /// Directories are left out of the search, and so are version numbers.
    fn from_interpreter_line(text: &str) -> Option<Self> {
        let line = text.trim_start_matches('\u{feff}').strip_prefix("#!")?.split(['\n', '\r']).next()?;
        let mut words = line.split_whitespace().filter_map(|word| word.rsplit(['/', '\\', '=']).next());
        words.find_map(|word| Self::from_name(word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')))
    }
}

/// What a piece of source is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A whole script or module.
    Script,
    /// Code for `eval` or the prompt: the program returns the value of a final expression.
    Snippet,
}

/// Parses and checks source. One front end serves one module, so it can remember declarations between snippets.
pub trait FrontEnd {
    /// `is_defined` tells whether the module already has a variable of that name, from the host or an earlier snippet.
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>>;

    /// The global that holds the function `name`, in a language whose functions and variables have separate names.
    fn function_global(&self, _name: &str) -> Option<String> {
        None
    }

    /// A snippet to run before a formula, which has these float variables, and host functions with these arities.
    fn formula_preamble(&self, _variables: &[String], _functions: &[(&str, usize)]) -> Option<String> {
        None
    }

    /// The modules, members and built-ins that `source` uses and `vm` lacks, where those fail only at run time.
    fn missing_dependencies(&self, _vm: &mut Vm, _source: &Source, _main: Gc<Module>) -> Outcome<Vec<Diagnostic>> {
        Ok(Vec::new())
    }
}
