//! Makes a Cargo project of the ported files.

use std::path::Path;

use crate::Output;

const MANIFEST: &str = r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2021"

# On another machine, set `path` to where the source of the ryacc crate is.
[build-dependencies]
ryacc = { path = {ryacc}, default-features = false }

# An `int` wraps around in C, as it does in a release build.
[profile.dev]
overflow-checks = false

[workspace]
"#;

const BUILD: &str = "fn main() -> Result<(), ryacc::BuildError> {
    ryacc::build({specs})
}
";

const BUILD_WITH_MODULES: &str = r#"use std::{env, fs, path::Path};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    ryacc::build({specs})?;
    // The `mod` lines of the generated code look for files beside it.
    let folder = Path::new(&env::var("OUT_DIR")?).join({folder});
    for module in {modules} {
        let source = env::current_dir()?.join("src").join(module);
        fs::write(folder.join(module), format!("include!({source:?});"))?;
    }
    Ok(())
}
"#;

/// `outputs` is what [`port`](crate::port) gave, and `ryacc` is the folder of that crate.
pub fn cargo_project(outputs: Vec<Output>, ryacc: &Path) -> Vec<Output> {
    let (modules, specs): (Vec<&str>, Vec<&str>) =
        outputs.iter().map(|file| file.name.as_str()).partition(|name| name.ends_with(".rs"));
    let root = Path::new(specs.first().copied().unwrap_or_default());
    let folder = root.file_stem().unwrap_or_default().to_string_lossy();
    let is_grammar = root
        .extension()
        .is_some_and(|extension| extension.to_string_lossy().starts_with(['y', 'Y']));
    let generated = format!("/{folder}/{}", if is_grammar { "y_tab.rs" } else { "lex_yy.rs" });
    let specs: Vec<String> = specs.iter().map(|name| format!("src/{name}")).collect();
    let build = if modules.is_empty() { BUILD } else { BUILD_WITH_MODULES };
    let build = build
        .replace("{modules}", &format!("{modules:?}"))
        .replace("{specs}", &format!("{specs:?}"));
    let own = [
        (
            "Cargo.toml",
            MANIFEST
                .replace("{name}", &package_name(&folder))
                .replace("{ryacc}", &format!("{ryacc:?}")),
        ),
        ("build.rs", build.replace("{folder}", &format!("{folder:?}"))),
        ("src/main.rs", format!("include!(concat!(env!(\"OUT_DIR\"), {generated:?}));\n")),
    ];
    let own = own.map(|(name, text)| Output { name: name.into(), text });
    outputs
        .into_iter()
        .map(|file| Output { name: format!("src/{}", file.name), ..file })
        .chain(own)
        .collect()
}

fn package_name(stem: &str) -> String {
    let name: String = stem
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
        .collect();
    let is_reserved = ["build", "deps", "examples", "incremental", "ryacc", "std", "test"]
        .contains(&name.as_str());
    if name.starts_with(char::is_alphabetic) && !is_reserved {
        name
    } else {
        format!("ported-{name}")
    }
}
