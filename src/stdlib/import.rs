//! Finding modules and running each one once.
//!
//! Invariant: a module is registered before it runs, so a circular import sees it half made, and is forgotten if it fails.

use std::cell::{Cell, RefCell};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::modules::{LibraryModule, MODULES};
use super::{sources, unsupported};
use crate::model::{self, Special};
use crate::runtime::{Args, Exc, Extension, Gc, Module, Native, Outcome, Raised, Symbol, Tracer, Value, Vm, throw};

/// The modules that CPython has before it looks beside the script, so that no sibling can shadow them.
const UNSHADOWED: [&str; 6] = ["sys", "time", "math", "itertools", "array", "os"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Library,
    Variant,
    Sibling,
}

#[derive(Default)]
struct Registry {
    modules: RefCell<FxHashMap<(Origin, Symbol), Gc<Module>>>,
    /// What each name has meant to the script, so that an import in a hot function asks the file system only once.
    imported: RefCell<FxHashMap<Symbol, Gc<Module>>>,
    /// While a library module loads, its imports never mean the script's siblings.
    is_loading_library: Cell<bool>,
}

impl Extension for Registry {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.modules.borrow().values().chain(self.imported.borrow().values()).copied());
    }
}

fn native_modules() -> impl Iterator<Item = &'static &'static LibraryModule> {
    MODULES.iter().chain(super::numpy::SUBMODULES)
}

pub fn library_module(name: &str) -> Option<LibraryModule> {
    let (native, file) = (native_modules().find(|module| module.name == name), sources::find(name));
    let module = native.map(|&&module| module).or(file.map(|file| LibraryModule::named(file.module)))?;
    Some(LibraryModule { source: module.source.or(file.map(|file| file.text)), ..module })
}

pub fn library_names() -> impl Iterator<Item = &'static str> {
    native_modules().map(|module| module.name).chain(sources::all().iter().map(|source| source.module))
}

/// The module of that very name: for `os.path`, not `os`.
pub fn import_module(vm: &mut Vm, name: &str) -> Outcome<Gc<Module>> {
    let (registry, symbol) = (vm.extension::<Registry>(), vm.intern(name));
    if registry.is_loading_library.get() {
        return import_library(vm, name);
    }
    if let Some(&module) = registry.imported.borrow().get(&symbol) {
        return Ok(module);
    }
    let may_be_sibling = !UNSHADOWED.contains(&name) && !name.contains('.');
    let module = match may_be_sibling.then(|| vm.host.loader.find_sibling(name)).flatten() {
        Some(path) => load_once(vm, Origin::Sibling, name, |vm, module| run_file(vm, &path, module))?,
        None => import_library(vm, name)?,
    };
    registry.imported.borrow_mut().insert(symbol, module);
    Ok(module)
}

pub fn import_library(vm: &mut Vm, name: &str) -> Outcome<Gc<Module>> {
    let Some(library) = library_module(name) else { return Err(not_found(vm, name)) };
    let parent = name.rsplit_once('.').map(|(parent, child)| Ok((import_library(vm, parent)?, child))).transpose()?;
    let module = load_library(vm, Origin::Library, &library)?;
    if let Some((parent, child)) = parent
        && parent.lookup(vm.intern(child)).is_none()
    {
        parent.define(vm, child, module.into());
    }
    Ok(module)
}

/// A dialect's own version of a library module. Its source can import the original under the same name.
pub fn import_variant(vm: &mut Vm, variant: &'static LibraryModule) -> Outcome<Gc<Module>> {
    load_library(vm, Origin::Variant, variant)
}

fn load_library(vm: &mut Vm, origin: Origin, library: &LibraryModule) -> Outcome<Gc<Module>> {
    load_once(vm, origin, library.name, |vm, module| {
        let registry = vm.extension::<Registry>();
        let outer = registry.is_loading_library.replace(true);
        let filled = fill(vm, library, module);
        registry.is_loading_library.set(outer);
        filled
    })
}

fn load_once(
    vm: &mut Vm,
    origin: Origin,
    name: &str,
    run: impl FnOnce(&mut Vm, Gc<Module>) -> Outcome<()>,
) -> Outcome<Gc<Module>> {
    let (registry, name) = (vm.extension::<Registry>(), vm.intern(name));
    if let Some(&module) = registry.modules.borrow().get(&(origin, name)) {
        return Ok(module);
    }
    let module = vm.new_module(name.as_str());
    module.define(vm, Special::Name.name(), name.into());
    registry.modules.borrow_mut().insert((origin, name), module);
    run(vm, module).map(|()| module).inspect_err(|_| {
        registry.modules.borrow_mut().remove(&(origin, name));
        registry.imported.borrow_mut().retain(|_, imported| *imported != module);
    })
}

fn run_file(vm: &mut Vm, path: &Path, module: Gc<Module>) -> Outcome<()> {
    let file = vm.str_value(&std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy());
    module.define(vm, Special::File.name(), file);
    super::io::prepare_to_read(vm, path)?;
    let top_level = vm.host.loader.clone().load_file(vm, path, module)?;
    vm.call(top_level.into(), &[]).map(drop)
}

fn fill(vm: &mut Vm, library: &LibraryModule, module: Gc<Module>) -> Outcome<()> {
    static EXPLAIN: Native = Native::function(Special::MissingMember.name(), 2, 2, explain_missing);
    static SUPPLY: Native = Native::function(Special::SupplyMember.name(), 2, 2, |vm, args| {
        let Some((module, name)) = args[0].as_module().zip(args[1].as_str()) else { return Ok(Value::NONE) };
        let name = vm.symbol(name);
        supply(vm, module, name).map(|()| Value::NONE)
    });
    static UNSUPPORTED: Native = Native::function("_unsupported", 1, 1, |vm, args| {
        let feature = model::str(vm, args[0])?;
        Err(vm.unsupported(feature))
    });
    for function in library.functions.iter().chain([&EXPLAIN, &SUPPLY]).chain(library.source.map(|_| &UNSUPPORTED)) {
        module.define(vm, function.name, function.into());
    }
    for builtin in library.classes {
        let class = vm.builtin_class(builtin);
        module.define(vm, &model::short_name(class), class.into());
    }
    library.setup.map_or(Ok(()), |setup| setup(vm, module))?;
    library.source.map_or(Ok(()), |source| run_library_source(vm, source, module))
}

/// Runs Python text that hotloop itself supplies, with the module's globals.
pub fn run_library_source(vm: &mut Vm, source: &str, module: Gc<Module>) -> Outcome<()> {
    let top_level = vm.host.loader.clone().load_library(vm, module.name.as_str(), source, module)?;
    vm.call(top_level.into(), &[]).map(drop)
}

/// Loads the part or the submodule that has a member which a library module lacks so far.
fn supply(vm: &mut Vm, module: Gc<Module>, name: Symbol) -> Outcome<()> {
    let exports_it = |part: &&sources::Source| part.exports().any(|export| export == name.as_str());
    if let Some(part) = sources::parts(module.name.as_str()).find(exports_it) {
        return load_part(vm, module, part);
    }
    let submodule = format!("{}.{name}", module.name);
    if library_module(&submodule).is_some() {
        import_library(vm, &submodule)?;
    }
    Ok(())
}

/// A member that the script has set already stays.
fn load_part(vm: &mut Vm, package: Gc<Module>, part: &sources::Source) -> Outcome<()> {
    let loaded = import_library(vm, part.module)?;
    for export in part.exports() {
        let name = vm.intern(export);
        if let (None, Some(value)) = (package.lookup(name), loaded.lookup(name)) {
            package.define(vm, export, value);
        }
    }
    Ok(())
}

/// Gives a library module the members of all its parts, before they are listed.
pub fn load_parts(vm: &mut Vm, module: Gc<Module>) -> Outcome<()> {
    if module.lookup(vm.special(Special::SupplyMember)).is_none() {
        return Ok(());
    }
    if module.name.as_str() == "numpy" {
        // Unlike the standard packages, it counts its submodules among its members.
        for submodule in ["emath", "exceptions", "fft", "lib", "linalg", "polynomial", "random", "testing", "typing"] {
            import_library(vm, &format!("numpy.{submodule}"))?;
        }
    }
    sources::parts(module.name.as_str()).try_for_each(|part| load_part(vm, module, part))
}

/// Stops the script if a member that a library module lacks is one that CPython has.
fn explain_missing(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].as_module().zip(args[1].as_str()) {
        Some((module, member)) if unsupported::is_member(module.name.as_str(), member.as_str()) => {
            Err(vm.unsupported(format!("{}.{}", module.name, member.as_str())))
        }
        _ => Ok(Value::NONE),
    }
}

fn not_found(vm: &mut Vm, name: &str) -> Raised {
    let package = name.split('.').next().unwrap_or(name);
    let missing = if library_module(package).is_some() { name } else { package };
    let (message, missing_name) = (vm.str_value(&format!("No module named '{missing}'")), vm.str_value(missing));
    let class = model::exception_class(vm, Exc::ModuleNotFoundError);
    let error = vm.call(class.into(), &[message]).and_then(|error| {
        let attribute = vm.intern("name");
        model::set_attr(vm, error, attribute, missing_name)?;
        model::make_exception(vm, error, None)
    });
    let raised = error.map_or_else(|raised| raised, |error| model::raise(vm, error));
    vm.pending(&raised).help = Some(unsupported::why_no_module(name));
    raised
}

/// `from module import name`
pub fn import_from(vm: &mut Vm, module: Gc<Module>, name: Symbol) -> Outcome<Value> {
    if let Some(value) = model::module_member(vm, module, name)? {
        return Ok(value);
    }
    if module.lookup(vm.special(Special::GetAttr)).is_some()
        && let Some(value) = model::try_get_attr(vm, module.into(), name)?
    {
        return Ok(value);
    }
    let submodule = format!("{}.{name}", module.name);
    let file = module.lookup(vm.special(Special::File)).and_then(Value::as_str);
    let place = file.as_ref().map_or("unknown location", |file| file.as_str());
    let raised = vm.throw(Exc::ImportError, format!("cannot import name '{name}' from '{}' ({place})", module.name));
    if file.is_none() && unsupported::is_member(module.name.as_str(), name.as_str()) {
        vm.pending(&raised).help = Some(format!("hotloop does not support {submodule}"));
    }
    Err(model::suggest(vm, raised, name.as_str(), module.members().into_iter().map(|(name, _)| name.text())))
}

/// What `from module import *` binds. The module keeps the values alive.
pub fn public_members(vm: &mut Vm, module: Gc<Module>) -> Outcome<Vec<(Symbol, Value)>> {
    load_parts(vm, module)?;
    let Some(listed) = module.lookup(vm.intern("__all__")) else {
        return Ok(module.members().into_iter().filter(|(name, _)| !name.as_str().starts_with(['_', '%'])).collect());
    };
    let mut members = vm.root(Vec::new());
    for item in vm.collect_list(listed)?.iter() {
        let Some(name) = item.as_str().map(|name| vm.symbol(name)) else {
            throw!(vm, TypeError, "Item in {}.__all__ must be str, not {}", module.name, model::type_name(vm, item));
        };
        let member = model::module_member(vm, module, name)?;
        members.push((name, member.ok_or_else(|| model::no_attribute(vm, module.into(), name))?));
    }
    Ok(members.to_vec())
}

pub fn library_member(vm: &mut Vm, module: &str, name: &str) -> Outcome<Value> {
    let (module, name) = (import_library(vm, module)?, vm.intern(name));
    import_from(vm, module, name)
}
