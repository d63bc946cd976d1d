//! Phrases for the errors of the languages that have no wording of their own to follow.

/// `1 item`, `2 items`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn wrong_argument_count(function: &str, wanted: usize, given: usize) -> String {
    format!("'{function}' takes {} but is given {given}", counted(wanted, "argument"))
}
