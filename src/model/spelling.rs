//! Errors about names that do not exist, with a guess at what was meant.

use std::ops::Deref;

use crate::runtime::{Exc, Raised, VariableScope, Vm};

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<Name: Deref<Target = str>>(name: &str, candidates: impl IntoIterator<Item = Name>) -> Option<Name> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let (allowed, lowercase) = ((name.len() + 1) / 3, name.to_lowercase());
    let is_plausible = |other: &Name| {
        **other != *name
            && other.len().abs_diff(name.len()) <= allowed
            && !other.starts_with('%')
            && !other.contains(' ')
    };
    let distances = candidates
        .into_iter()
        .filter(is_plausible)
        .map(|other| (strsim::osa_distance(&lowercase, &other.to_lowercase()), other));
    distances.filter(|&(distance, _)| distance <= allowed).min_by_key(|&(distance, _)| distance).map(|(_, other)| other)
}

pub fn advice(name: &str, candidates: impl IntoIterator<Item: Deref<Target = str>>) -> Option<String> {
    closest(name, candidates).map(|meant| format!("did you mean '{}'?", &*meant))
}

/// Adds a suggestion to the pending error, unless it has advice already.
pub fn suggest(
    vm: &mut Vm,
    raised: Raised,
    name: &str,
    candidates: impl IntoIterator<Item: Deref<Target = str>>,
) -> Raised {
    let help = &mut vm.pending(&raised).help;
    if help.is_none() {
        *help = advice(name, candidates);
    }
    raised
}

pub fn unset_variable(vm: &mut Vm, name: &str, scope: VariableScope) -> Raised {
    const UNBOUND: &str = "where it is not associated with a value";
    match scope {
        VariableScope::Local => {
            vm.throw(Exc::UnboundLocalError, format!("cannot access local variable '{name}' {UNBOUND}"))
        }
        VariableScope::Captured => {
            vm.throw(Exc::NameError, format!("cannot access free variable '{name}' {UNBOUND} in enclosing scope"))
        }
        VariableScope::Global(module) => {
            let raised = vm.throw(Exc::NameError, format!("name '{name}' is not defined"));
            suggest(vm, raised, name, module.members().into_iter().map(|(name, _)| name.text()))
        }
    }
}
