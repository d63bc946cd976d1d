//! The collector's promises to Rust code.

use std::cell::Cell;
use std::rc::Rc;

use crate::runtime::{BuiltinType, Foreign, Request, RootedVec, Value, Vm};

/// Enough that the few which stale words on the native stack keep alive do not decide a test.
const MANY: usize = 1000;

/// Counts its own death.
struct Canary(Rc<Cell<usize>>);

impl Foreign for Canary {
    fn builtin_type(&self) -> &'static BuiltinType {
        &crate::model::OBJECT
    }
}

impl Drop for Canary {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1);
    }
}

#[derive(Default)]
struct Canaries(Rc<Cell<usize>>);

impl Canaries {
    fn one(&self, vm: &mut Vm) -> Value {
        vm.new_object(Canary(self.0.clone()))
    }

    fn many(&self, vm: &mut Vm) -> Vec<Value> {
        (0..MANY).map(|_| self.one(vm)).collect()
    }

    fn none_died(&self) -> bool {
        self.0.get() == 0
    }

    fn most_died(&self) -> bool {
        self.0.get() > MANY * 9 / 10
    }
}

fn with_vm(test: impl FnOnce(&mut Vm, &Canaries)) {
    crate::Engine::new().vm_for_tests().enter(|vm| test(vm, &Canaries::default()));
}

#[test]
fn a_plain_vec_keeps_nothing_alive() {
    with_vm(|vm, canaries| {
        let _unseen = canaries.many(vm);
        vm.collect();
        assert!(canaries.most_died());
    });
}

#[test]
fn a_rooted_vec_keeps_its_items_until_it_is_dropped() {
    with_vm(|vm, canaries| {
        let items = canaries.many(vm);
        let rooted = Box::new(vm.root(items));
        vm.collect();
        assert!(canaries.none_died() && rooted.iter().all(|item| item.downcast::<Canary>().is_some()));
        drop(rooted);
        vm.collect();
        assert!(canaries.most_died());
    });
}

#[test]
fn a_rooted_vec_may_be_filled_by_an_iterator_that_collects() {
    with_vm(|vm, canaries| {
        let mut rooted = vm.rooted_vec();
        rooted.extend((0..100).map(|_| {
            vm.collect();
            canaries.one(vm)
        }));
        assert!(canaries.none_died() && rooted.len() == 100);
    });
}

#[test]
fn what_leaves_a_rooted_vec_is_let_go() {
    type Emptying = fn(RootedVec<Value>) -> Option<RootedVec<Value>>;
    let ways: [Emptying; 3] = [
        |mut rooted| {
            while rooted.pop().is_some() {}
            Some(rooted)
        },
        |mut rooted| {
            (0..MANY).for_each(|index| _ = rooted.replace(index, Value::NONE));
            Some(rooted)
        },
        |rooted| {
            assert_eq!(rooted.into_inner().len(), MANY);
            None
        },
    ];
    for empty in ways {
        with_vm(|vm, canaries| {
            let items = canaries.many(vm);
            let _emptied = empty(vm.root(items));
            vm.collect();
            assert!(canaries.most_died());
        });
    }
}

#[test]
fn roots_may_end_in_any_order_without_piling_up() {
    with_vm(|vm, canaries| {
        let kept = canaries.many(vm);
        let (_kept, mut newest) = (vm.root(kept), vm.root(Value::NONE));
        for _ in 0..MANY {
            drop(std::mem::replace(&mut newest, vm.root(Value::NONE)));
        }
        assert!(vm.heap.rooted.len() < 20);
        vm.collect();
        assert!(canaries.none_died());
    });
}

#[test]
fn a_root_may_outlive_its_heap() {
    let mut escaped = None;
    with_vm(|vm, _| escaped = Some(vm.root(vec![Value::int(7)])));
    assert_eq!(escaped.unwrap()[0].as_int(), Some(7));
}

#[test]
fn a_collection_waits_for_the_outermost_guard() {
    with_vm(|vm, canaries| {
        let _unseen = canaries.many(vm);
        let mut outer = vm.no_collection();
        let mut inner = outer.no_collection();
        inner.signals.raise(Request::Collect);
        inner.safepoint().unwrap();
        inner.collect();
        drop(inner);
        outer.safepoint().unwrap();
        assert!(canaries.none_died());
        drop(outer);
        vm.safepoint().unwrap();
        assert!(canaries.most_died());
    });
}

#[test]
fn allocation_under_a_guard_asks_for_a_collection_only_afterwards() {
    with_vm(|vm, _| {
        let mut paused = vm.no_collection();
        paused.heap.charge(1 << 30);
        assert!(!paused.signals.has_request());
        drop(paused);
        assert!(vm.signals.is_raised(Request::Collect));
    });
}

#[test]
fn a_guard_asks_for_no_collection_of_its_own_and_lets_interrupts_through() {
    with_vm(|vm, _| {
        let mut paused = vm.no_collection();
        paused.signals.raise(Request::Interrupt);
        assert!(paused.safepoint().is_err());
        drop(paused);
        assert!(!vm.signals.is_raised(Request::Collect));
    });
}
