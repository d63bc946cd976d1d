// Finds the library's Python sources. The build script includes this, and so does a build with a live library.

use std::path::{Path, PathBuf};

/// Each module under `folder` with its file, in order of name.
pub fn list(folder: &Path) -> Vec<(String, PathBuf)> {
    let mut modules = Vec::new();
    for entry in folder.read_dir().expect("the library's folder can be read").flatten() {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if path.is_dir() {
            let qualify = |child: String| if child == "__init__" { name.clone() } else { format!("{name}.{child}") };
            modules.extend(list(&path).into_iter().map(|(child, path)| (qualify(child), path)));
        } else if let Some(module) = name.strip_suffix(".py") {
            modules.push((module.to_owned(), path));
        }
    }
    modules.sort();
    modules
}
