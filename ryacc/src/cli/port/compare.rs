//! `--compare`: builds the original with the user's own tools, and holds the port against it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use ryacc::driver::Kind;
use shared::Diagnostic;

use super::folder::{Choice, has_ending, text};

/// What libl and liby supply, which not every system has.
const DEFAULTS: &str = r#"#include <stdio.h>
int yylex(void), yyparse(void);
__attribute__((weak)) int yywrap(void) { return 1; }
__attribute__((weak)) int yyerror(const char *s) { return fprintf(stderr, "%s\n", s); }
#ifdef WITH_GRAMMAR
__attribute__((weak)) int main(void) { return yyparse(); }
#else
__attribute__((weak)) int main(void) { while (yylex()); }
#endif
"#;

fn failed(what: impl std::fmt::Display) -> impl Fn(io::Error) -> Diagnostic {
    move |error| Diagnostic::error(format!("cannot {what}: {error}"))
}

/// Runs `usual`, or the command that `variable` names.
fn tool(variable: &str, usual: &str, args: &[OsString], folder: &Path) -> Result<(), Diagnostic> {
    let name = std::env::var_os(variable).filter(|it| !it.is_empty()).unwrap_or(usual.into());
    let ran = Command::new(&name).args(args).current_dir(folder).output();
    let ran = ran.map_err(|error| {
        failed(format!("run {}", name.display()))(error)
            .help(format!("install it, or set {variable}"))
    })?;
    if ran.status.success() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&ran.stderr);
    let error = Diagnostic::error(format!("{} cannot build the original", name.display()));
    Err(error.note(Vec::from_iter(said.lines().take(12)).join("\n")))
}

/// Makes the C program in `folder`.
pub fn build_original(choice: &Choice, folder: &Path) -> Result<PathBuf, Diagnostic> {
    let whole = |path: &Path| absolute(path).map_err(failed(format!("find {}", path.display())));
    let write = |name: &str, bytes: &[u8]| {
        fs::write(folder.join(name), bytes).map_err(failed(format!("write {name}")))
    };
    let code = String::from_iter(choice.files.iter().map(|path| text(path)));
    let included = Vec::from_iter(
        code.lines()
            .filter(|line| line.trim_start().starts_with('#') && line.contains("include"))
            .filter_map(|line| line.split('"').nth(1)),
    );
    let flags = "-std=gnu11 -fcommon -fpermissive -w -I. -o original defaults.c";
    let mut args = Vec::from_iter(flags.split(' ').map(OsString::from));
    write("defaults.c", DEFAULTS.as_bytes())?;
    for path in &choice.files {
        let path = whole(path)?;
        let home = path.with_file_name("");
        args.push(format!("-fmacro-prefix-map={}=", home.display()).into());
        args.extend(["-I".into(), home.into()]);
        let (variable, usual, made) = match Kind::of(&path) {
            Ok(Kind::Grammar) => ("BISON", "bison", "y.tab.c"),
            Ok(Kind::Scanner) => ("FLEX", "flex", "lex.yy.c"),
            Err(_) => {
                args.extend(has_ending(&path, "c").then(|| path.into()));
                continue;
            }
        };
        let is_grammar = usual == "bison";
        let header = is_grammar.then(|| "-d".into());
        tool(
            variable,
            usual,
            &Vec::from_iter(header.into_iter().chain([
                "-o".into(),
                made.into(),
                path.clone().into(),
            ])),
            folder,
        )?;
        let own_names =
            included.iter().filter(|name| name.ends_with(&made[made.find('.').unwrap_or(0)..]));
        let own_names = Vec::from_iter(own_names.filter(|name| !name.contains('/')));
        for name in &own_names {
            write(name, text(&folder.join(made)).as_bytes())?;
        }
        args.extend(own_names.is_empty().then(|| made.into()));
        if is_grammar {
            args.push("-DWITH_GRAMMAR".into());
            // A header that the project lacks is the generated one, under the name that its Makefile gives.
            let places =
                choice.files.iter().map(|it| it.with_file_name("")).chain(choice.folders.clone());
            let is_missing = |name: &&&str| {
                name.ends_with(".tab.h") || !places.clone().any(|it| it.join(name).exists())
            };
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let is_generated = |name: &&&str| {
                !name.contains('/')
                    && name.ends_with(".h")
                    && (name.contains("tab") || name.contains(&*stem))
            };
            for name in included.iter().filter(is_generated).filter(is_missing) {
                write(name, text(&folder.join("y.tab.h")).as_bytes())?;
            }
        }
    }
    args.extend(choice.defines.iter().map(|it| format!("-D{it}").into()));
    for path in &choice.folders {
        args.extend(["-I".into(), whole(path)?.into()]);
    }
    args.push("-lm".into());
    tool("CC", "cc", &args, folder).map(|()| folder.join("original"))
}

/// What a program did, by where it shows. It runs in a folder of its own, on a copy of the input.
fn behaviour(program: &Path, input: &Path) -> io::Result<BTreeMap<String, Vec<u8>>> {
    let (folder, name) = (tempfile::tempdir()?, input.file_name().unwrap_or_default());
    let copy = folder.path().join(name);
    fs::write(&copy, fs::read(input)?)?;
    let ran =
        Command::new(program).arg(name).stdin(File::open(&copy)?).current_dir(&folder).output()?;
    let mut all = BTreeMap::from([
        ("standard output".into(), ran.stdout),
        ("the ending".into(), ran.status.to_string().into()),
    ]);
    for path in fs::read_dir(&folder)?.flatten().map(|it| it.path()).filter(|it| it.is_file()) {
        all.insert(
            format!("the file {}", path.file_name().unwrap_or_default().display()),
            fs::read(&path)?,
        );
    }
    Ok(all)
}

pub fn on(input: &Path, original: &Path, ported: &Path) -> Result<(), Diagnostic> {
    let [c, rust] = [original, ported]
        .map(|it| behaviour(it, input).map_err(failed(format!("run on {}", input.display()))));
    let (c, rust) = (c?, rust?);
    // What it had printed is lost with its buffers.
    if c["the ending"].starts_with(b"signal") {
        let how = String::from_utf8_lossy(&c["the ending"]);
        return Err(Diagnostic::error(format!(
            "on {}, the C itself crashes ({how})",
            input.display()
        )));
    }
    let Some(place) = c.keys().chain(rust.keys()).find(|place| c.get(*place) != rust.get(*place))
    else {
        return Ok(());
    };
    let [c, rust] = [&c, &rust].map(|all| {
        Vec::from_iter(
            all.get(place)
                .into_iter()
                .flat_map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n')),
        )
    });
    let at = c.iter().zip(&rust).take_while(|(c, rust)| c == rust).count();
    let shown = |lines: &[&[u8]]| {
        lines
            .get(at)
            .map_or("nothing".into(), |line| format!("{:?}", String::from_utf8_lossy(line)))
    };
    let line = if place == "the ending" { String::new() } else { format!(" at line {}", at + 1) };
    let error = Diagnostic::error(format!("on {}, {place} differs{line}", input.display()));
    Err(error.note(format!("the C:    {}", shown(&c))).note(format!("the Rust: {}", shown(&rust))))
}
