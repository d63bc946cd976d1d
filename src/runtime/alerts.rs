//! Whether reporting a floating-point condition would do anything, for compiled code, which leaves out those that would not.

use std::cell::Cell;

use hotloop_array::Conditions;

use super::Extension;
use super::watch::{Change, Watchers};

/// After underflow has been heeded this many times, compiled code no longer counts on its being ignored.
const MAX_HEEDINGS: u8 = 4;
/// The low bits of the setting are the conditions that are ignored, and then those that warn.
const MODE_BITS: u32 = 8;

pub struct Alerts {
    setting: Cell<u64>,
    silenced: Cell<Conditions>,
    heedings: Cell<u8>,
    pub underflow_watchers: Watchers,
}

impl Extension for Alerts {}

impl Default for Alerts {
    fn default() -> Self {
        let (setting, silenced, heedings, underflow_watchers) = Default::default();
        let alerts = Self { setting, silenced, heedings, underflow_watchers };
        alerts.set_modes(Conditions::UNDERFLOW, Conditions::DIVIDE | Conditions::OVERFLOW | Conditions::INVALID);
        alerts
    }
}

impl Alerts {
    /// While this is the same, a report that was silent stays so.
    pub fn setting(&self) -> u64 {
        self.setting.get()
    }

    pub fn setting_address(&self) -> usize {
        self.setting.as_ptr() as usize
    }

    pub fn set_modes(&self, ignored: Conditions, warning: Conditions) {
        if self.ignores_underflow() && !ignored.has(Conditions::UNDERFLOW) {
            self.heedings.set(self.heedings.get().saturating_add(1));
            self.underflow_watchers.notify(Change::Underflow);
        }
        self.setting.set(self.setting() >> MODE_BITS << MODE_BITS | u64::from(warning.bits() << 4 | ignored.bits()));
    }

    /// A warning that was not shown may now be.
    pub fn filters_changed(&self) {
        self.setting.set(self.setting() + (1 << MODE_BITS));
    }

    fn ignores_underflow(&self) -> bool {
        self.setting() & u64::from(Conditions::UNDERFLOW.bits()) != 0
    }

    pub fn may_ignore_underflow(&self) -> bool {
        self.ignores_underflow() && self.heedings.get() < MAX_HEEDINGS
    }

    /// Notes which conditions the operation that has just been reported would now meet in silence, at the same place.
    pub fn set_silenced(&self, conditions: Conditions) {
        self.silenced.set(conditions);
    }

    pub fn take_silenced(&self) -> Conditions {
        self.silenced.take()
    }
}
