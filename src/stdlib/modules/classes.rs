//! What `abc` and `types` need from the object model.

use super::LibraryModule;
use crate::model;
use crate::runtime::{Native, Value};
use crate::stdlib::types::mapping_proxy::MAPPING_PROXY;

pub static ABC: LibraryModule = LibraryModule {
    functions: &[
        Native::function("get_cache_token", 0, 0, |vm, _| Ok(Value::int(model::registration_count(vm)))),
        // For a `__subclasshook__`: a method that is set to `None` counts as absent.
        Native::function("_has_method", 2, 2, |vm, args| {
            let (Some(class), name) = (args[0].as_class(), model::name_argument(vm, args[1])?) else {
                return Ok(Value::FALSE);
            };
            Ok(Value::bool(match name.as_str() {
                "__hash__" => model::is_hashable(vm, class),
                _ => class.lookup(name).is_some_and(|method| !method.is_none()),
            }))
        }),
        Native::function("_find_abstract_methods", 1, 1, |vm, args| {
            args[0].as_class().map_or(Ok(()), |class| model::find_abstract_methods(vm, class)).map(|()| args[0])
        }),
    ],
    classes: &[&model::ABC_META],
    ..LibraryModule::named("abc")
};

pub static TYPES: LibraryModule = LibraryModule {
    setup: Some(|vm, module| {
        let class = vm.builtin_class(&MAPPING_PROXY);
        module.define(vm, "MappingProxyType", class.into());
        let class = model::class_of(vm, module.into());
        module.define(vm, "ModuleType", class.into());
        Ok(())
    }),
    ..LibraryModule::named("types")
};
