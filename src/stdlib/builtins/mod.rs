//! The names that every script sees without an import.

use crate::runtime::{BuiltinType, Native};

static FUNCTIONS: &[&[Native]] = &[
    // Objects and classes.

    // Numbers.

    // Collections and iteration.

    // Text, input and output.
];

static CLASSES: &[&BuiltinType] = &[
    // Objects and classes.

    // Numbers.

    // Collections and iteration.

    // Text, input and output.
];
