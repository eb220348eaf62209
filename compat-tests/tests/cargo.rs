//! What Cargo does with the crate in examples/: what it builds for it, and when it builds it again.

use std::fs;
use std::path::Path;
use std::process::Command;

use compat_tests::repository;

/// Whether Cargo succeeded, its standard output, and its standard error.
fn cargo(folder: &Path, arguments: &[&str]) -> (bool, String, String) {
    let mut command = Command::new(env!("CARGO"));
    command.args(["--offline", "--color=never"]).args(arguments).current_dir(folder);
    // The workspace's own folder has the dependencies built already.
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.success(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_command_line_and_the_translator_are_not_built() {
    const UNWANTED: [&str; 6] =
        ["chardetng", "clap", "encoding_rs", "ryacc-course", "ryacc-port", "signal-hook"];
    let packages = |package: &str| -> Vec<String> {
        let arguments = ["tree", "-p", package, "--edges=normal,build", "--prefix=none"];
        let (ok, tree, errors) = cargo(repository(), &arguments);
        assert!(ok, "{errors}");
        tree.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
    };
    let is_unwanted = |name: &String| UNWANTED.contains(&name.as_str());
    let ours = packages("ryacc-example");
    assert!(ours.contains(&"ryacc-rlex".to_owned()), "{ours:?}");
    assert!(!ours.iter().any(is_unwanted), "{ours:?}");
    let all = packages("ryacc");
    assert!(
        UNWANTED.iter().all(|name| all.iter().any(|it| it == name)),
        "the names above are out of date"
    );
}

/// A copy of the crate as a workspace of its own, with the same dependencies and profile.
fn copy_to(copy: &Path) {
    let (here, root) = (repository().join("examples"), repository());
    fs::create_dir(copy.join("src")).unwrap();
    for entry in fs::read_dir(here.join("src")).unwrap().flatten() {
        fs::copy(entry.path(), copy.join("src").join(entry.file_name())).unwrap();
    }
    fs::copy(here.join("build.rs"), copy.join("build.rs")).unwrap();
    fs::copy(root.join("Cargo.lock"), copy.join("Cargo.lock")).unwrap();
    let workspace = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let profiles = &workspace[workspace.find("[profile").unwrap()..];
    let manifest = fs::read_to_string(here.join("Cargo.toml"))
        .unwrap()
        .replace("\"../ryacc\"", &format!("{:?}", root.join("ryacc")))
        .replace("ryacc-example", "ryacc-example-copy");
    fs::write(
        copy.join("Cargo.toml"),
        format!("{manifest}\n[lib]\nname = \"ryacc_example\"\n[workspace]\n{profiles}"),
    )
    .unwrap();
}

#[test]
fn a_changed_spec_is_built_again() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path();
    copy_to(copy);
    let run = || cargo(copy, &["run", "--", "8 - 2 - 1"]);
    let edit = |spec: &str, old: &str, new: &str| {
        let text = fs::read_to_string(copy.join(spec)).unwrap();
        assert!(text.contains(old));
        fs::write(copy.join(spec), text.replace(old, new)).unwrap();
    };

    let (_, value, log) = run();
    assert_eq!(value, "5\n", "{log}");
    let (_, _, log) = run();
    assert!(!log.contains("Compiling"), "nothing has changed\n{log}");

    edit("src/formula.l", "yytext.parse().unwrap()", "10.0 * yytext.parse::<f64>().unwrap()");
    let (_, value, log) = run();
    assert_eq!(value, "50\n", "{log}");

    // With no associativity, `-` has a conflict, which is a warning and is settled by shifting.
    edit("src/formula.y", "%left '+' '-'", "%precedence '+' '-'");
    let (_, value, log) = run();
    assert_eq!(value, "70\n", "{log}");
    assert!(log.contains("conflict") && log.contains("src/formula.y:"), "{log}");

    edit("src/settings.l", "return WORD", "return WORDS");
    let (ok, _, log) = run();
    assert!(!ok && log.contains("src/settings.l:6:") && log.contains("^^^^^"), "{log}");

    // The scanner reads its grammar again.
    edit("src/formula.y", "%precedence", "%precedense");
    let (_, _, log) = run();
    assert_eq!(log.matches("--> src/formula.y:7:").count(), 1, "{log}");

    // A character of Shift-JIS whose second byte is that of a backslash.
    fs::write(copy.join("src/formula.l"), b"%%\na { print!(\"\x95\x5C\"); }").unwrap();
    let (_, _, log) = run();
    assert!(log.contains("is never closed") && log.contains("Shift-JIS"), "{log}");
}

#[test]
fn the_manual_quotes_the_crate() {
    let read = |path: &str| fs::read_to_string(repository().join("examples").join(path)).unwrap();
    let files =
        ["Cargo.toml", "build.rs", "src/lib.rs", "src/formula.y", "src/settings.y"].map(read);
    let page = read("../docs/cargo.md");
    let listings: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    assert!(!listings.is_empty());
    for listing in listings {
        let (_language, code) = listing.split_once('\n').unwrap();
        assert!(files.iter().any(|file| file.contains(code)), "no file has:\n{code}");
    }
}
