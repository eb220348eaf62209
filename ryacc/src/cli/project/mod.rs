//! Makes a Cargo project of the ported files.
//!
//! The project depends on nothing: any path or address of ryacc could be wrong on the next machine.

#[expect(dead_code, reason = "most of it runs only as a project's build.rs")]
mod script;

use std::path::{Path, PathBuf};

use port::Output;
use ryacc::driver::Kind;
use shared::cli::{Failed, Session};

use super::build::Inputs;

const MANIFEST: &str = r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2021"

# An `int` wraps around in C, as it does in a release build.
[profile.dev]
overflow-checks = false

[workspace]
"#;

/// The tool for a spec, and the file that it makes.
fn step(spec: &Path) -> Option<(&'static str, &'static str)> {
    Some(match Kind::of(spec).ok()? {
        Kind::Grammar => ("ryacc", "y_tab.rs"),
        Kind::Scanner => ("rlex", "lex_yy.rs"),
    })
}

/// `ported` has the grammar first, if there is one. The generated files are left empty.
pub fn files(ported: Vec<Output>) -> Vec<Output> {
    let file = |name: &str, text: String| Output { name: name.to_owned(), text };
    let specs = ported.iter().filter_map(|file| Some((&file.name, step(Path::new(&file.name))?)));
    let (mut own, mut steps) = (Vec::new(), String::new());
    for (spec, (tool, generated)) in specs {
        if own.is_empty() {
            let stem = Path::new(spec).file_stem().unwrap_or_default().to_string_lossy();
            own.push(file("Cargo.toml", MANIFEST.replace("{name}", &package_name(&stem))));
            own.push(file("src/main.rs", format!("include!({generated:?});\n")));
        }
        let (spec, generated) = (format!("src/{spec}"), format!("src/{generated}"));
        steps += &format!("        {:?},\n", (tool, spec, &generated));
        own.push(file(&generated, String::new()));
    }
    let main = format!("\nfn main() -> ExitCode {{\n    update(&[\n{steps}    ])\n}}\n");
    own.push(file("build.rs", include_str!("script.rs").to_owned() + &main));
    ported.into_iter().map(|it| file(&format!("src/{}", it.name), it.text)).chain(own).collect()
}

/// Fills in the generated files. If the specs have errors, the project's first build shows them.
pub fn generate(session: &mut Session, specs: &[PathBuf]) -> Result<(), Failed> {
    let Some(generated) = Inputs::generate(session, specs.to_vec()) else { return Ok(()) };
    let read = |spec| std::fs::read(spec).unwrap_or_default();
    let stamp = script::stamp(&specs.iter().flat_map(read).collect::<Vec<u8>>());
    let file = |(spec, text): (&PathBuf, String)| {
        Some((spec.with_file_name(step(spec)?.1), format!("{text}{stamp}\n")))
    };
    session.write(specs.iter().zip(generated).filter_map(file).collect())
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
