//! Special methods: their names, interned once, and calling them.
//!
//! Invariant: a special method is looked up on the type, never among a value's own attributes.

use super::attributes::Found;
use super::class_of;
use crate::runtime::{Args, Class, Gc, Outcome, Symbol, Value, Vm};

macro_rules! specials {
    ($($name:ident $text:literal)*) => {
        /// The names that the object model itself looks up. Those that start with `%` are closed to scripts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Special { $($name,)* }

        const NAMES: &[&str] = &[$($text,)*];
    };
}

specials! {
    Init "__init__" New "__new__" InitSubclass "__init_subclass__" ClassGetItem "__class_getitem__"
    MroEntries "__mro_entries__" SubclassCheck "__subclasscheck__"
    InstanceCheck "__instancecheck__" Prepare "__prepare__" AbstractMethods "__abstractmethods__"
    Get "__get__" Set "__set__" Delete "__delete__" SetName "__set_name__" Dict "__dict__" Dir "__dir__"
    GetAttribute "__getattribute__" GetAttr "__getattr__" SetAttr "__setattr__" DelAttr "__delattr__"
    Repr "__repr__" Str "__str__" Format "__format__" Bytes "__bytes__" Hash "__hash__" Bool "__bool__"
    Len "__len__" Iter "__iter__" Next "__next__" Reversed "__reversed__" Contains "__contains__" Call "__call__"
    GetItem "__getitem__" SetItem "__setitem__" DelItem "__delitem__" Missing "__missing__"
    Enter "__enter__" Exit "__exit__"
    Index "__index__" Int "__int__" Float "__float__" Complex "__complex__"
    Abs "__abs__" Round "__round__" Floor "__floor__" Ceil "__ceil__" Trunc "__trunc__"
    Neg "__neg__" Pos "__pos__" Invert "__invert__"
    Eq "__eq__" Ne "__ne__" Lt "__lt__" Le "__le__" Gt "__gt__" Ge "__ge__"
    Add "__add__" RAdd "__radd__" IAdd "__iadd__"
    Sub "__sub__" RSub "__rsub__" ISub "__isub__"
    Mul "__mul__" RMul "__rmul__" IMul "__imul__"
    TrueDiv "__truediv__" RTrueDiv "__rtruediv__" ITrueDiv "__itruediv__"
    FloorDiv "__floordiv__" RFloorDiv "__rfloordiv__" IFloorDiv "__ifloordiv__"
    Mod "__mod__" RMod "__rmod__" IMod "__imod__"
    Pow "__pow__" RPow "__rpow__" IPow "__ipow__"
    LShift "__lshift__" RLShift "__rlshift__" ILShift "__ilshift__"
    RShift "__rshift__" RRShift "__rrshift__" IRShift "__irshift__"
    And "__and__" RAnd "__rand__" IAnd "__iand__"
    Or "__or__" ROr "__ror__" IOr "__ior__"
    Xor "__xor__" RXor "__rxor__" IXor "__ixor__"
    MatMul "__matmul__" RMatMul "__rmatmul__" IMatMul "__imatmul__"
    DivMod "__divmod__" RDivMod "__rdivmod__"
    Name "__name__" QualifiedName "__qualname__" Module "__module__" Doc "__doc__" File "__file__"
    Slots "__slots__" Annotations "__annotations__"
    Args "args" Cause "__cause__" Context "__context__" Traceback "__traceback__"
    OwnQualifiedName "%qualname" Payload "%payload" SharedAttributes "%attributes" MissingMember "%missing" SupplyMember "%supply" ArrayItem "_item_"
}

impl Special {
    pub const fn name(self) -> &'static str {
        NAMES[self as usize]
    }
}

impl Vm {
    #[inline]
    pub fn special(&mut self, special: Special) -> Symbol {
        const { assert!(NAMES.len() <= Vm::NUMBERED_SYMBOLS) };
        self.numbered_symbol(special as usize, NAMES)
    }
}

#[inline]
pub(super) fn member(vm: &mut Vm, class: Gc<Class>, special: Special) -> Option<Value> {
    class.lookup(vm.special(special))
}

/// As `member`, but what `object` provides counts as absent.
#[inline]
pub(super) fn overridden(vm: &mut Vm, class: Gc<Class>, special: Special) -> Option<Value> {
    member(vm, class, special).filter(|&method| !super::object::is_default(method))
}

/// The method, unbound.
#[inline]
pub fn find_special(vm: &mut Vm, value: Value, special: Special) -> Option<Value> {
    let class = class_of(vm, value);
    member(vm, class, special)
}

/// `None` if the type has no such method. There are at most three arguments.
#[inline]
pub fn call_special(vm: &mut Vm, value: Value, special: Special, args: &[Value]) -> Outcome<Option<Value>> {
    find_special(vm, value, special).map(|method| invoke(vm, method, value, args)).transpose()
}

/// Calls a member of the receiver's class with at most three more arguments.
#[inline]
pub(super) fn invoke(vm: &mut Vm, method: Value, receiver: Value, args: &[Value]) -> Outcome<Value> {
    if method.as_function().is_none() {
        return invoke_with(vm, method, receiver, Args::positional(args));
    }
    let mut values = [receiver; 4];
    values[1..=args.len()].copy_from_slice(args);
    vm.call(method, &values[..=args.len()])
}

pub(super) fn invoke_with(vm: &mut Vm, method: Value, receiver: Value, args: Args) -> Outcome<Value> {
    let class = class_of(vm, receiver);
    Found::through(vm, method, receiver, class)?.call(vm, args)
}
