//! Lists the checkout's source, which `new` and `export-c` copy into a project where there is no checkout to depend on.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// All that builds the library, the program and the Python module, and the targets that their manifests name.
const ROOTS: [&str; 19] = [
    "Cargo.lock",
    "Cargo.toml",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "README.md",
    "apps",
    "assets",
    "backends",
    "benches",
    "bindings",
    "cli",
    "document",
    "examples/snapshot_test.rs",
    "layout",
    "protocol",
    "protocol/tests",
    "scene",
    "src",
    "widgets",
];
const SKIPPED: [&str; 8] = ["__pycache__", "build", "dist", "node_modules", "printer", "target", "test", "tests"];
const EXTENSIONS: [&str; 17] = [
    "c", "css", "h", "html", "ini", "js", "md", "py", "pyi", "ron", "rs", "script", "svg", "toml", "txt", "typed", "x",
];

fn collect(checkout: &Path, path: &str, files: &mut Vec<String>) -> io::Result<()> {
    if !checkout.join(path).is_dir() {
        files.extend(checkout.join(path).is_file().then(|| path.into()));
        return Ok(());
    }
    // A starter's tests are part of the program, and a module may have any name.
    let keeps_all = path.starts_with("cli/starter") || path.split('/').any(|part| part == "src");
    for entry in checkout.join(path).read_dir()? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_wanted = if entry.file_type()?.is_dir() {
            (keeps_all || !SKIPPED.contains(&&*name)) && !entry.path().join("pyvenv.cfg").exists()
        } else {
            name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
        };
        if is_wanted && !name.starts_with('.') {
            collect(checkout, &format!("{path}/{name}"), files)?;
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let checkout = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("..");
    let mut files = Vec::new();
    if checkout.join("src/runtime.rs").is_file() {
        ROOTS.iter().try_for_each(|root| collect(&checkout, root, &mut files))?;
    }
    files.sort();
    println!("cargo::rerun-if-changed=build.rs");
    let mut list = String::new();
    for file in files {
        println!("cargo::rerun-if-changed=../{file}");
        writeln!(list, "({file:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/../\", {file:?}))),")?;
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("sources.rs"), format!("&[{list}]"))?;
    Ok(())
}
