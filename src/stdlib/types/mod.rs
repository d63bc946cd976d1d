//! The constructors and methods of the built-in types.

// Objects and classes.

// Numbers.

// Collections and iteration.

// Text, input and output.

use crate::runtime::{BuiltinType, Value, View};

/// The type of a value that is neither an instance nor a foreign object.
pub fn type_of(value: Value) -> Option<&'static BuiltinType> {
    Some(match value.view() {
        // Objects and classes.

        // Numbers.

        // Collections and iteration.

        // Text, input and output.
        _ => return None,
    })
}
