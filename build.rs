//! Generates a parser from each grammar under `grammar/`.

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new().emit_whitespace(false).process_dir("grammar").expect("a grammar does not compile");
}
