//! Files, on disk or in memory, and the standard streams.
//!
//! A [`File`] is a device, which moves bytes, and perhaps a text layer, which sees the device only as a `Stream`.

mod decoder;
mod device;
mod disk;
mod file;
mod file_system;
mod memory;
mod methods;
mod module;
mod newline;
mod open;
mod set_aside;
mod standard;
mod text;

pub use file::File;
pub use file_system::{before_waiting, finish_files, path_of, prepare_to_read, with_file_system};
pub use module::MODULE;
pub use open::OPEN;
pub use standard::{Redirections, Standard, flush_out, restore_output_failure, write_out};
