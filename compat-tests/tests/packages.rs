//! What Cargo does not check of the packages, and what CI must install for the tests.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use compat_tests::repository;
use serde_json::Value;

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_ours = |path: &PathBuf| {
        !["target", ".git", "corpus", "node_modules"].iter().any(|it| path.ends_with(it))
    };
    paths
        .filter(is_ours)
        .flat_map(|it| if it.is_dir() { files_in(&it) } else { vec![it] })
        .collect()
}

/// Each Rust file under `folder`, without its lines of comment.
fn rust_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let code = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//"));
        (path, lines.collect())
    };
    files_in(folder)
        .into_iter()
        .filter(|it| it.extension() == Some("rs".as_ref()))
        .map(code)
        .collect()
}

/// The packages of all workspaces, each with its folder.
fn packages() -> Vec<(PathBuf, Value)> {
    let mut found = Vec::new();
    for lock in files_in(repository()).iter().filter(|path| path.ends_with("Cargo.lock")) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]);
        let output = cargo.current_dir(lock.parent().unwrap()).output().unwrap();
        let workspace: Value = serde_json::from_slice(&output.stdout).unwrap();
        for package in workspace["packages"].as_array().unwrap() {
            let manifest = Path::new(package["manifest_path"].as_str().unwrap());
            found.push((manifest.parent().unwrap().to_owned(), package.clone()));
        }
    }
    found
}

/// Whether a path in `code` starts with `name`.
fn uses(code: &str, name: &str) -> bool {
    let is_in_a_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    code.match_indices(&format!("{name}::")).any(|(at, _)| !code[..at].ends_with(is_in_a_path))
}

/// Or else has a comment on its line that says why it is there.
#[test]
fn every_dependency_is_used() {
    let (mut unused, mut all) = (Vec::new(), BTreeSet::new());
    for (folder, package) in packages() {
        let files = rust_in(&folder);
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        for dependency in package["dependencies"].as_array().unwrap() {
            let name = dependency["rename"].as_str().or(dependency["name"].as_str()).unwrap();
            let can_use = |path: &Path| match dependency["kind"].as_str() {
                Some("build") => path == folder.join("build.rs"),
                Some(_) => true,
                None => !path.starts_with(folder.join("tests")) && path != folder.join("build.rs"),
            };
            let is_used = |(path, code): &(PathBuf, String)| {
                can_use(path) && uses(code, &name.replace('-', "_"))
            };
            let is_explained = |line: &str| line.starts_with(name) && line.contains(" # ");
            if !files.iter().any(is_used) && !manifest.lines().any(is_explained) {
                unused.push(format!("{name} in {}", package["name"]));
            }
            all.insert(name.to_owned());
        }
    }
    let manifest = fs::read_to_string(repository().join("Cargo.toml")).unwrap();
    let shared = manifest.split_once("[workspace.dependencies]").unwrap().1.lines();
    let shared =
        shared.take_while(|line| !line.starts_with('[')).filter_map(|it| it.split_once(" = "));
    unused.extend(shared.map(|(name, _)| name.to_owned()).filter(|name| !all.contains(name)));
    assert!(all.contains("clap") && all.contains("lalrpop"), "{all:?}");
    assert_eq!(unused, [""; 0]);
}

/// Whoever has only the package can then build it, and run its tests.
#[test]
fn a_published_package_reads_nothing_outside_itself() {
    let published: Vec<_> = packages().into_iter().filter(|it| it.1["publish"].is_null()).collect();
    assert!(published.len() > 5);
    for (folder, _) in published {
        for (path, code) in rust_in(&folder) {
            let climbs = [".parent()", ".ancestors()", ".pop()"].iter().any(|it| code.contains(it));
            assert!(!(climbs && code.contains("CARGO_MANIFEST_DIR")), "{}", path.display());
            for (at, _) in code.match_indices("\"..").chain(code.match_indices("\"/..")) {
                let (before, literal) = (&code[..at], code[at + 1..].split('"').next().unwrap());
                let is_path = literal.contains("../") || before.ends_with("join(");
                let stays_inside = before.ends_with("!(")
                    && (path.with_file_name(literal).canonicalize())
                        .is_ok_and(|included| included.starts_with(&folder));
                assert!(!is_path || stays_inside, "{}: {literal}", path.display());
            }
        }
    }
}

#[test]
fn ci_installs_every_program_that_a_test_asks_for() {
    let script = fs::read_to_string(repository().join(".ci/run")).unwrap();
    let list = script.split_once("for tool in ").unwrap().1.split_once(';').unwrap().0;
    let mut installed: Vec<&str> =
        list.split(' ').map(|it| it.split(':').next().unwrap()).collect();
    installed.extend(["clippy-driver", "rustfmt"]);
    let mut asked = 0;
    for (path, code) in rust_in(&repository().join("compat-tests/tests")) {
        for call in code.split(concat!("have(", "&[")).skip(1) {
            for program in call.split_once(']').unwrap().0.split('"').skip(1).step_by(2) {
                assert!(installed.contains(&program), "{}: {program}", path.display());
                asked += 1;
            }
        }
    }
    assert!(asked > 10);
}
