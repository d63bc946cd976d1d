//! Generates a parser from each grammar under `grammar/`, lists the library's Python sources, and chooses how to dispatch
//! and to link.

mod listing {
    include!("src/stdlib/listing.rs");
}

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    choose_dispatch();
    link_for_quick_start();
    embed_library();
    lalrpop::Configuration::new().emit_whitespace(false).process_dir("grammar").expect("a grammar does not compile");
}

fn embed_library() {
    println!("cargo::rustc-check-cfg=cfg(live_library)");
    println!("cargo::rerun-if-env-changed=HOTLOOP_LIVE_LIBRARY");
    if std::env::var_os("HOTLOOP_LIVE_LIBRARY").is_some() && std::env::var("PROFILE").is_ok_and(|name| name == "debug")
    {
        println!("cargo::rustc-cfg=live_library");
        return;
    }
    println!("cargo::rerun-if-changed=src/stdlib/python");
    let folder = std::path::absolute("src/stdlib/python").expect("the package has a folder");
    let rows: String = listing::list(&folder).iter().map(|(module, path)| format!("{module:?} {path:?}\n")).collect();
    let table = std::path::Path::new(&std::env::var_os("OUT_DIR").expect("Cargo sets it")).join("sources.rs");
    std::fs::write(table, format!("sources! {{\n{rows}}}")).expect("the table of sources can be written");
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
