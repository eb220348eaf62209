//! Building programs. Generators run every time; a compiler runs only if its input has changed.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::measure::Job;
use crate::model::{Peer, Workload, name};
use crate::sources::{self, Files, Scanner};
use crate::{Bench, cache, repository};

/// Builds ryacc and rlex, and gives their folder.
pub fn tools() -> Result<PathBuf> {
    cargo(&repository(""), &repository("target"), &["-p", "ryacc", "-p", "ryacc-rlex"])
}

pub fn cargo(workspace: &Path, target: &Path, selection: &[&str]) -> Result<PathBuf> {
    eprintln!("cargo build --release {}", selection.join(" "));
    let arguments = ["build", "--release", "--target-dir", &target.to_string_lossy()];
    Job::new(workspace, "cargo", &[&arguments, selection].concat()).run()?;
    Ok(target.join("release"))
}

pub fn ours(bench: &Bench, workload: Workload) -> Result<PathBuf> {
    let folder = place(workload, "ours", sources::ours(workload)?)?;
    if workload != Workload::Sql {
        Job::new(&folder, bench.tools.join("rlex"), &["scanner.l"]).run()?;
    }
    let root = if workload.is_scanning() {
        "lex_yy.rs"
    } else {
        Job::new(&folder, bench.tools.join("ryacc"), &["grammar.y"]).run()?;
        "y_tab.rs"
    };
    compile(&Job::new(&folder, "rustc", &["-O", "--edition=2024", root, "-o", "program"]))
}

pub fn peer(peer: Peer, workload: Workload) -> Result<PathBuf> {
    let scanner = match peer {
        Peer::Logos | Peer::Lalrpop | Peer::Grmtools => return peer_crate(peer, workload),
        Peer::Flex | Peer::BisonFlex => Scanner::Flex { is_full: false },
        Peer::FlexCf | Peer::Bison | Peer::Byacc => Scanner::Flex { is_full: true },
        Peer::Re2c | Peer::BisonRe2c => Scanner::Re2c { is_whole: false },
        Peer::Re2cWhole => Scanner::Re2c { is_whole: true },
    };
    let folder = place(workload, &name(peer), sources::in_c(workload, scanner)?)?;
    let (generator, arguments): (_, &[&str]) = match scanner {
        Scanner::Flex { is_full: false } => ("flex", &["-o", "scanner.c", "scanner.l"]),
        Scanner::Flex { is_full: true } => ("flex", &["-Cf", "-o", "scanner.c", "scanner.l"]),
        Scanner::Re2c { .. } => {
            ("re2c", &["-b", "--no-generation-date", "-o", "scanner.c", "scanner.re"])
        }
    };
    if workload != Workload::Sql {
        Job::new(&folder, generator, arguments).run()?;
    }
    if !workload.is_scanning() {
        let yacc = if peer == Peer::Byacc { "byacc" } else { "bison" };
        Job::new(&folder, yacc, &["-o", "main.c", "grammar.y"]).run()?;
    }
    let flags = std::env::var("CFLAGS").unwrap_or("-O3 -flto".to_owned());
    let arguments: Vec<_> = flags.split_whitespace().chain(["main.c", "-o", "program"]).collect();
    compile(&Job::new(&folder, "gcc", &arguments))
}

fn peer_crate(peer: Peer, workload: Workload) -> Result<PathBuf> {
    let (package, program) =
        (format!("peer-{}", name(peer)), format!("{}-{}", name(peer), name(workload)));
    let (workspace, target) = (repository("bench/crates"), repository("bench/target/crates"));
    Ok(cargo(&workspace, &target, &["-p", &package, "--bin", &program])?.join(program))
}

fn place(workload: Workload, maker: &str, files: Files) -> Result<PathBuf> {
    let folder = cache(&name(workload)).join(maker);
    fs::create_dir_all(&folder)?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;
    Ok(folder)
}

/// Runs a compiler that writes `program`, unless it did so from the same files and command before.
pub fn compile(compiler: &Job) -> Result<PathBuf> {
    let folder = &compiler.folder;
    let mut hasher = DefaultHasher::new();
    (&compiler.words, Job::new(folder, &compiler.words[0], &["--version"]).run()?.stdout)
        .hash(&mut hasher);
    for entry in walkdir::WalkDir::new(folder).min_depth(1).sort_by_file_name() {
        let path = entry?.into_path();
        if path
            .extension()
            .is_some_and(|extension| ["c", "h", "rs"].iter().any(|&it| extension == it))
        {
            fs::read(path)?.hash(&mut hasher);
        }
    }
    let (program, stamp, hash) =
        (folder.join("program"), folder.join("stamp"), hasher.finish().to_string());
    if !program.exists() || fs::read_to_string(&stamp).ok().as_ref() != Some(&hash) {
        eprintln!("compiling {}", program.display());
        compiler.run()?;
        fs::write(stamp, hash)?;
    }
    Ok(program)
}
