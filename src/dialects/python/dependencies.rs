//! Finds, without running a script, the modules, members and built-ins that it would fail to find.
//!
//! Invariant: only hotloop's own modules are loaded. The script's siblings are neither run nor looked into.

use rustc_hash::FxHashSet;

use super::{Dependency, Flavour, Need, survey};
use crate::model;
use crate::runtime::{Exc, Gc, Module, Outcome, Vm};
use crate::stdlib::{builtins, import, numpy, unsupported};
use crate::syntax::{Diagnostic, DiagnosticKind, Source};

enum Found {
    Library(Gc<Module>),
    Sibling,
    Nothing,
}

/// Each is reported at its first use.
pub fn missing(vm: &mut Vm, source: &Source, flavour: Flavour, main: Gc<Module>) -> Outcome<Vec<Diagnostic>> {
    let dependencies = survey(source, flavour);
    // The modules whose names the script sees as its own, unless it takes some from a module that cannot be seen into.
    let mut open_modules = Some(vm.root(vec![main]));
    for dependency in &dependencies {
        if let Need::Everything(name) = &dependency.need {
            match find(vm, name)? {
                Found::Library(module) => {
                    import::load_parts(vm, module)?;
                    open_modules.iter_mut().for_each(|modules| modules.push(module));
                }
                _ => open_modules = None,
            }
        }
    }
    let mut diagnostics = Vec::new();
    let mut messages = FxHashSet::default();
    for dependency in &dependencies {
        let diagnostic = problem(vm, dependency, open_modules.as_ref().map(|modules| &modules[..]))?;
        diagnostics.extend(diagnostic.filter(|diagnostic| messages.insert(diagnostic.message.clone())));
    }
    Ok(diagnostics)
}

/// Imports as the dialect would.
fn find(vm: &mut Vm, name: &str) -> Outcome<Found> {
    if vm.host.loader.find_sibling(name).is_some() {
        return Ok(Found::Sibling);
    }
    let (import, name) = (vm.builtin("%import").expect("every flavour can import"), vm.str_value(name));
    match vm.call(import, &[name]) {
        Ok(module) => Ok(module.as_module().map_or(Found::Nothing, Found::Library)),
        Err(raised) if model::pending_is(vm, &raised, Exc::ImportError) => {
            vm.take_pending(raised);
            Ok(Found::Nothing)
        }
        Err(raised) => Err(raised),
    }
}

/// In a `try`, only what cannot be caught is a problem.
fn problem(vm: &mut Vm, dependency: &Dependency, open_modules: Option<&[Gc<Module>]>) -> Outcome<Option<Diagnostic>> {
    let &Dependency { ref need, span, is_guarded } = dependency;
    let catchable = |diagnostic: Diagnostic, meant: Option<&str>| {
        let help = meant.map(|meant| format!("did you mean '{meant}'?"));
        (!is_guarded).then_some(Diagnostic { help, ..diagnostic })
    };
    Ok(match need {
        Need::Module(name) if !is_guarded && matches!(find(vm, name)?, Found::Nothing) => {
            let diagnostic = Diagnostic::syntax(format!("no module named '{name}'"), span);
            Some(
                Diagnostic { kind: DiagnosticKind::Unsupported, ..diagnostic }
                    .with_help(unsupported::why_no_module(name)),
            )
        }
        Need::Module(_) | Need::Everything(_) => None,
        Need::Argument { function, keyword, value } => {
            let feature = numpy::lacking_argument(function, keyword.as_deref(), value);
            feature
                .filter(|_| vm.host.loader.find_sibling("numpy").is_none())
                .map(|feature| Diagnostic::unsupported(&feature, span))
        }
        Need::Member { module: name, member } => {
            let (Found::Library(module), path) = (find(vm, name)?, format!("{name}.{member}")) else { return Ok(None) };
            let symbol = vm.intern(member);
            if model::module_member(vm, module, symbol)?.is_some() {
                return Ok(None);
            }
            let diagnostic = if unsupported::is_member(name, member) {
                Diagnostic::unsupported(&path, span)
            } else {
                Diagnostic::syntax(format!("module '{name}' has no member '{member}'"), span)
            };
            catchable(
                diagnostic,
                model::closest(member, module.members().into_iter().map(|(name, _)| name.text())).as_deref(),
            )
        }
        Need::Builtin(name) => {
            let symbol = vm.intern(name);
            let is_global =
                open_modules.is_none_or(|modules| modules.iter().any(|module| module.lookup(symbol).is_some()));
            // Modules and classes get their dunder names as they start to run.
            if is_global || name.starts_with("__") && !unsupported::is_builtin(name) || vm.builtin(name).is_some() {
                None
            } else if unsupported::is_builtin(name) {
                Some(Diagnostic::unsupported(&format!("the built-in '{name}'"), span))
            } else if let Some(module) =
                open_modules.into_iter().flatten().find(|module| numpy::has(module.name.as_str(), name))
            {
                Some(Diagnostic::unsupported(&format!("{}.{name}", module.name), span))
            } else {
                catchable(
                    Diagnostic::syntax(format!("name '{name}' is not defined"), span),
                    model::closest(name, builtins::names()),
                )
            }
        }
    })
}
