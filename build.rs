//! Generates a parser from each grammar under `grammar/`, and chooses how the interpreter dispatches.

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    choose_dispatch();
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
