//! Generates a parser from each grammar under `grammar/`, and chooses how to dispatch and to link.

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    choose_dispatch();
    link_for_quick_start();
    lalrpop::Configuration::new().emit_whitespace(false).process_dir("grammar").expect("a grammar does not compile");
}

/// The interpreter's routines may call each other only where the compiler turns such calls into jumps.
fn choose_dispatch() {
    println!("cargo::rustc-check-cfg=cfg(threaded_dispatch)");
    let is = |name: &str, wanted: &[&str]| std::env::var(name).is_ok_and(|value| wanted.contains(&value.as_str()));
    if is("OPT_LEVEL", &["1", "2", "3"]) && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"]) {
        println!("cargo::rustc-cfg=threaded_dispatch");
    }
}

/// Relocating Cranelift's tables would take a third of the binary's start-up, so it is linked at a fixed address. The
/// heap, the stack, shared libraries and compiled code are still placed at random.
fn link_for_quick_start() {
    if std::env::var("TARGET").is_ok_and(|target| target.ends_with("linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
