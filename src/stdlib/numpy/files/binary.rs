//! `.npy`, `.npz`, `.gz` and bare items.

use hotloop_array::files::npy::{self, ByteOrder};
use hotloop_array::files::{self, Loaded, gzip, npz, raw};

use super::port::share;
use crate::model;
use crate::runtime::{Args, BuiltinType, Foreign, Outcome, Value, Vm, throw};
use crate::stdlib::numpy::{to_array, to_isize, to_stored_dtype, wrap};
use crate::stdlib::text::str_argument;

/// So that an archive's table of contents is read only once.
struct Directory(npz::Directory);

impl Foreign for Directory {
    fn builtin_type(&self) -> &'static BuiltinType {
        static TYPE: BuiltinType = BuiltinType {
            name: "numpy._formats.Directory",
            base: Some(&model::OBJECT),
            constructor: None,
            methods: &[],
        };
        &TYPE
    }
}

/// `(file)`: an array, or an archive's directory and its names.
pub fn load(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let loaded = share(vm, |mut shared| {
        let port = shared.port(args[0]);
        Ok(match files::load(&mut shared, port)? {
            Loaded::Array(array) => Ok(array),
            Loaded::Archive(archive) => Err(archive.directory()),
        })
    })?;
    let directory = match loaded {
        Ok(array) => return Ok(wrap(vm, array)),
        Err(directory) => directory,
    };
    let names = vm.empty_list();
    for name in directory.names() {
        let name = vm.checked_str(name)?;
        names.push(vm, name)?;
    }
    let directory = vm.new_object(Directory(directory));
    Ok(vm.new_tuple(&[directory, names.into()]).into())
}

/// `(file, directory, name)`: an array, or `None`.
pub fn load_member(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(Directory(directory)) = args.values[1].downcast() else { throw!(vm, TypeError, "expected a directory") };
    let name = str_argument(vm, args[2], "the name")?;
    let array = share(vm, |mut shared| directory.reopen(shared.port(args[0])).get(&mut shared, &name))?;
    Ok(array.map_or(Value::NONE, |array| wrap(vm, array)))
}

/// `(file, array)`
pub fn save(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = to_array(vm, args[1])?;
    share(vm, |shared| npy::write(&mut { shared }, &mut shared.port(args[0]), &array, npy::Format::default()))?;
    Ok(Value::NONE)
}

/// `(file, pairs of a name and an array, whether to compress)`
pub fn save_archive(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut members = Vec::new();
    for pair in vm.collect_list(args[1])?.iter() {
        let Some(&[name, array]) = pair.tuple_items() else { throw!(vm, TypeError, "expected a name and an array") };
        members.push((str_argument(vm, name, "the name")?.to_string(), to_array(vm, array)?));
    }
    let members: Vec<_> = members.iter().map(|(name, array)| (&name[..], array)).collect();
    let compresses = model::truth(vm, args[2])?;
    share(vm, |shared| npz::write(&mut { shared }, shared.port(args[0]), &members, compresses)).map(|()| Value::NONE)
}

/// `(file, dtype, count)`
pub fn read_items(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ((dtype, is_swapped), count) = (to_stored_dtype(vm, args[1])?, usize::try_from(to_isize(vm, args[2])?).ok());
    let order = if is_swapped { ByteOrder::SWAPPED } else { ByteOrder::NATIVE };
    let array = share(vm, |shared| raw::read(&mut { shared }, &mut shared.port(args[0]), dtype, order, count))?;
    Ok(wrap(vm, array))
}

/// `(file, array)`
pub fn write_items(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = to_array(vm, args[1])?;
    share(vm, |shared| raw::write(&mut { shared }, &mut shared.port(args[0]), &array)).map(|()| Value::NONE)
}

/// `(from, to)`
pub fn pack(vm: &mut Vm, args: Args) -> Outcome<Value> {
    share(vm, |shared| gzip::pack(&mut shared.port(args[0]), &mut shared.port(args[1]))).map(|()| Value::NONE)
}

/// `(from, to)`
pub fn unpack(vm: &mut Vm, args: Args) -> Outcome<Value> {
    share(vm, |shared| gzip::unpack(&mut shared.port(args[0]), &mut shared.port(args[1]))).map(|()| Value::NONE)
}
