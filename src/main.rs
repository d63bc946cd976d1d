//! The `hotloop` command. It is a crate of its own, so it can use only what the library exports.

mod cli;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() {
    ALLOCATOR.watch_this_thread();
    let status = cli::main();
    // Each command has flushed and checked its own output. An ordinary exit would have the allocator return its pages one
    // by one, just before the system takes them all.
    let _ = std::io::Write::flush(&mut std::io::stdout());
    // SAFETY: nothing that is left needs a destructor or an exit handler.
    unsafe { libc::_exit(status) }
}
