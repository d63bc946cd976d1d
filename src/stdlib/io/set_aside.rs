//! Gets descriptors back from files that may have been dropped, but that the collector cannot free.
//!
//! A stale word on a stack looks just like a variable, and can keep a dropped list of files alive. So when descriptors run
//! out, the files that only one such word leads to are closed, in a way that lets them open again if they are used.
//!
//! Invariant: a script that really holds too many files in one place is still refused, at most one file later than on CPython.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::device::{Device, Shared};
use crate::runtime::{Extension, Keeper, Vm};

/// Any real keeper is less.
const UNSEEN: Keeper = Keeper::Doubtful(usize::MAX);

/// The files that an engine has opened, oldest first.
#[derive(Default)]
pub(super) struct OpenedFiles {
    devices: RefCell<Vec<Weak<RefCell<Device>>>>,
    /// The script has been refused since it last opened a file, so it may have dropped even the newest.
    was_refused: Cell<bool>,
}

impl Extension for OpenedFiles {}

impl OpenedFiles {
    pub fn add(&self, device: &Shared) {
        if self.devices.borrow().len() == self.devices.borrow().capacity() {
            self.forget_closed();
        }
        self.devices.borrow_mut().push(Rc::downgrade(device));
        self.was_refused.set(false);
    }

    fn forget_closed(&self) {
        let is_closed = |device: Shared| device.try_borrow().is_ok_and(|device| matches!(*device, Device::Closed));
        let mut devices = self.devices.borrow_mut();
        devices.retain(|device| !device.upgrade().is_none_or(is_closed));
        let room = devices.len();
        devices.reserve(room);
    }

    fn living(&self) -> Vec<Shared> {
        self.forget_closed();
        self.devices.borrow().iter().filter_map(Weak::upgrade).collect()
    }
}

/// Collects, and learns what keeps each file that survives.
pub(super) fn collect_files(vm: &mut Vm) {
    for device in vm.extension::<OpenedFiles>().living() {
        if let Some(origin) = device.try_borrow().as_deref().ok().and_then(Device::origin) {
            origin.keeper.set(UNSEEN);
        }
    }
    vm.collect();
}

/// To be called after [`collect_files`]. Returns whether it freed a descriptor.
pub(super) fn set_some_aside(vm: &mut Vm) -> bool {
    let opened = vm.extension::<OpenedFiles>();
    let devices = opened.living();
    let keeper = |device: &Shared| {
        let known = device.try_borrow().ok().and_then(|device| Some(device.origin()?.keeper.get()));
        known.filter(|&keeper| keeper != UNSEEN).unwrap_or(Keeper::Certain)
    };
    let newest = devices.last().filter(|_| !opened.was_refused.get()).map_or(Keeper::Certain, keeper);
    let is_aside = |device: &&Shared| device.try_borrow().is_ok_and(|device| matches!(*device, Device::SetAside(_)));

    let mut groups = BTreeMap::<Keeper, Vec<usize>>::new();
    devices.iter().enumerate().for_each(|(age, device)| groups.entry(keeper(device)).or_default().push(age));
    let (certain, filling) = (groups.remove(&Keeper::Certain), groups.remove(&newest).unwrap_or_default());
    let mut others: Vec<_> = groups.into_values().collect();
    others.sort();

    // What holds the newest file may have been dropped since. It gives up one descriptor: if it takes that too, it is in use.
    let held = certain.map_or(0, |group| group.len()) + filling.len();
    let set_aside = |&&age: &&usize| devices[age].borrow_mut().set_aside();
    let has_freed = held <= devices.len() - devices.iter().filter(is_aside).count()
        && (others.iter().any(|group| group.iter().filter(set_aside).count() > 0)
            || filling.iter().any(|age| set_aside(&age)));
    opened.was_refused.set(!has_freed);
    has_freed
}
