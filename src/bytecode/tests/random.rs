//! Compiled code does what its tree says, for thousands of seeded random programs.

use std::sync::Arc;

use super::generate;
use super::model::Model;
use crate::bytecode::compile;
use crate::syntax::Source;

#[test]
fn bytecode_behaves_like_its_tree() {
    let source = Arc::new(Source::new("generated", ""));
    for seed in 0..5000 {
        let program = generate::program(seed);
        let proto = compile(&program, &source).unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        assert_eq!(Model::log_of_code(&proto), Model::log_of_tree(&program), "seed {seed}:\n{proto}");
    }
}
