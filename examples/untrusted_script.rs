//! Runs hostile scripts under limits. Each is stopped, and the engine carries on.

use std::time::Duration;

use hotloop::Engine;

const SCRIPTS: [&str; 6] = [
    "while True:\n    try:\n        while True: pass\n    except BaseException:\n        pass",
    "def hoard():\n    kept = []\n    while True:\n        kept.append([0] * 10_000)\nhoard()",
    "def dive(n): return dive(n + 1)\ndive(0)",
    "print(open('secrets.txt').read())",
    "import sys; sys.exit(7)",
    "print(sum(n * n for n in range(1000)))",
];

fn main() {
    let mut engine = Engine::builder()
        .timeout(Duration::from_millis(200))
        .max_memory(16 << 20)
        .max_depth(200)
        .capture_output()
        .build();
    for script in SCRIPTS {
        match engine.run(script) {
            Ok(()) => print!("finished: {}", engine.take_output()),
            Err(error) => println!("{:?}: {error}", error.kind()),
        }
    }
}
