//! Scripts as editors and word processors save them, in every dialect.

use crate::support::{Ending, Folder, script};

/// An extension, what starts a comment, and a script that prints `café` from an indented line.
const SAMPLES: [(&str, &str, &str); 6] = [
    ("py", "#", "größe = 2\n\nif größe > 1:\n    print(\"café\")\n"),
    ("scriptling", "#", "größe = 2\n\nif größe > 1:\n    print(\"café\")\n"),
    ("whi", "//", "val größe = 2\n\nif größe > 1 {\n    println(\"café\")\n}\n"),
    ("zing", "//", "var size = 2\n\nif size > 1 {\n    System.log(\"café\")\n}\n"),
    ("golem", "#", "size = 2\n\nif size > 1\n    print(\"café\")\nend\n"),
    ("ws", "//", "{{ size = 2\n\nif size > 1 then\n    print(\"café\")\nend }}\n"),
];

fn run(name: &str, bytes: impl AsRef<[u8]>) -> Ending {
    Folder::new().with(name, bytes).hotloop(&[name])
}

fn cp1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn scripts_run_however_they_were_saved() {
    for (extension, comment, text) in SAMPLES {
        let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
        let variants: [Vec<u8>; 9] = [
            marked.clone().into(),
            windows.clone().into(),
            text.replace('\n', "\r").into(),
            text.replace("    ", "\t").into(),
            text.replace("\n\n", "\n\x0c\n").into(),
            text.trim_end().into(),
            format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            cp1252(&format!("{comment} -*- coding: cp1252 -*-\n{text}")),
        ];
        for bytes in variants {
            assert_eq!(run(&format!("my files/größe 1.{}", extension.to_uppercase()), bytes).success(), "café\n");
        }
    }
}

#[test]
fn a_string_over_several_lines_has_plain_newlines() {
    for ending in ["\r\n", "\r"] {
        assert_eq!(script(format!("print('''a{ending}b''')")).hotloop(&["main.py"]).success(), "a\nb\n");
    }
}

#[test]
fn damage_is_named_with_its_place() {
    for (extension, _, text) in SAMPLES {
        let (name, text) = (format!("main.{extension}"), text.replace("größe", "size"));
        let damaged = [
            (cp1252(&text), "0xE9 is not valid UTF-8"),
            (text.replace("\"café\"", "“café”").into(), "a curly quote"),
            (text.replace("    ", "\u{a0}").into(), "a non-breaking space"),
        ];
        for (bytes, cause) in damaged {
            run(&name, bytes).fails(1, cause).fails(1, &format!("{name}:4:"));
        }
    }
    run("main.py", "if 1:\n        pass\n\tpass").fails(1, "tabs and spaces").fails(1, "main.py:3:");
    run("main.golem", "größe = 1").fails(1, "ASCII letters").fails(1, "main.golem:1:3");
}
