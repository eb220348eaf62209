// Generates again when a spec has changed. The generated files are kept in src/, so that the
// project builds wherever Rust does; only a change to a spec needs ryacc and rlex.

use std::process::{Command, ExitCode};
use std::{env, fs};

/// Each step is a tool, its spec, and the file that it makes.
fn update(steps: &[(&str, &str, &str)]) -> ExitCode {
    let mut specs = Vec::new();
    for (_, spec, _) in steps {
        println!("cargo:rerun-if-changed={spec}");
        specs.extend(fs::read(spec).unwrap_or_default());
    }
    let stamp = stamp(&specs);
    for &(tool, spec, output) in steps {
        let is_current = fs::read_to_string(output).is_ok_and(|text| text.contains(&stamp));
        let result = if is_current { Ok(()) } else { generate(tool, spec, output, &stamp) };
        if let Err(message) = result {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn generate(tool: &str, spec: &str, output: &str, stamp: &str) -> Result<(), String> {
    let variable = tool.to_uppercase();
    let program = env::var_os(&variable).unwrap_or(tool.into());
    let ran = Command::new(program).args([spec, "-o", "-"]).output().map_err(|error| {
        format!(
            "{output} is out of date, and {tool} cannot be run: {error}\n\
             Install ryacc and rlex, or set {variable} to the command."
        )
    })?;
    let said = String::from_utf8_lossy(&ran.stderr);
    if !ran.status.success() {
        return Err(said.into_owned());
    }
    said.lines().for_each(|line| println!("cargo:warning={line}"));
    fs::write(output, [&ran.stdout, stamp.as_bytes(), b"\n"].concat())
        .map_err(|error| format!("cannot write {output}: {error}"))
}

/// The last line of a generated file. Copying a project changes the times of its files, and git
/// may change their line ends, so this is a hash (FNV-1a) of the rest.
pub fn stamp(specs: &[u8]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = specs.iter().filter(|&&byte| byte != b'\r').fold(0xcbf2_9ce4_8422_2325, step);
    format!("// Fingerprint of the specs: {hash:016x}")
}
