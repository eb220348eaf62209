//! What Cargo does with the crate in examples/: what it builds for it, and when it builds it again.

use std::fs;
use std::path::Path;
use std::process::Command;

use compat_tests::{Scratch, repository};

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
    for entry in fs::read_dir(here.join("src")).unwrap().flatten().filter(|it| it.path().is_file())
    {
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

/// A crate whose build script is this test: [`a_build_script`] fills a folder that the crate includes.
fn generate(scratch: &Scratch, warnings: &str) -> String {
    let script = scratch.command(std::env::current_exe().unwrap().to_str().unwrap());
    let script = script.args(["a_build_script", "--exact", "--nocapture", "--ignored"]);
    script.env("WARNINGS", warnings).env("OUT_DIR", scratch.path("out")).run().ok().stdout
}

#[test]
#[ignore = "it is run by other tests"]
fn a_build_script() {
    let Ok(warnings) = std::env::var("WARNINGS") else { return };
    let result = ryacc::Build::new().warnings(&warnings).generate(["src/g.y", "src/g.l"]);
    result.unwrap_or_else(|error| println!("failed: {error}"));
}

const SCANNER: &str =
    "%grammar \"g.y\"\n%%\n[0-9] { yylval = yystr.parse().unwrap(); return N; }\n.|\\n ;\n";

#[test]
fn rustcs_messages_are_shown_in_the_specs() {
    let grammar = "%token N\n%%\ns : N+ { $$ = ast::twice($1[0]); } ;\n%%\npub mod lex_yy;\npub(crate) mod ast;\n\
        #[path = \"more/x.rs\"] mod x;\npub const NOTE: &str = concat!(include_str!(\"note.txt\"));\n";
    let main = r#"mod g { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/out/g/y_tab.rs")); }
fn main() {
    print!("{} {:?}", g::NOTE, g::yyparse(g::lex_yy::Scanner::new(std::io::stdin())));
    std::process::exit(std::env::args().len() as i32);
}"#;
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", "[package]\nname = \"it\"\nedition = \"2021\"\n[workspace]\n");
    scratch.write("src/main.rs", main).write("src/g.y", grammar).write("src/g.l", SCANNER);
    scratch.write(
        "src/ast.rs",
        "// é\r\npub fn twice(n: i32) -> i32 {\r\n    let idle = 1;\r\n    2 * n\r\n}\r\n",
    );
    scratch.write("src/more/x.rs", "").write("src/note.txt", "{note}");
    let cargo = |arguments: &[&str]| {
        assert!(!generate(&scratch, "error").contains("failed: "));
        let command = scratch.command("ryacc").args(["cargo", "--offline"]).args(arguments);
        command.env("CARGO_TARGET_DIR", scratch.path("target")).input("4 5").run()
    };

    let ran = cargo(&["run", "-q", "--", "--color=a", "b"]).exits(3);
    assert_eq!(ran.stdout, "{note} Ok(8)");
    assert!(ran.stderr.contains("--> ") && ran.stderr.contains("ast.rs:3:9"), "{}", ran.stderr);

    scratch.write("src/g.y", grammar.replace("$1[0]", "$1"));
    scratch.write("src/g.l", SCANNER.replace("unwrap()", "unwrapp()"));
    let log = cargo(&["check", "--all-targets"]).exits(101).stderr;
    for part in ["--> src/g.y:3:26", "--> src/g.l:3:32", "expected `i32`, found `Vec<i32>`"] {
        assert_eq!(log.matches(part).count(), 1, "{part}\n{log}");
    }
    assert!(!log.contains("y_tab.rs") && !log.contains("_yy1"), "{log}");

    // Places in a spec that has changed since would be wrong.
    scratch.write("src/g.y", format!("\n{grammar}"));
    let stale = scratch.command("ryacc").args(["cargo", "check", "--offline"]);
    let log = stale.env("CARGO_TARGET_DIR", scratch.path("target")).run().exits(101).stderr;
    assert!(log.contains("y_tab.rs:") && !log.contains("--> src/g.y"), "{log}");

    scratch.ryacc(&["cargo", "build", "--message-format=short"]).exits(2);
    assert!(scratch.ryacc(&["cargo", "--version"]).clean().stdout.starts_with("cargo "));
}

#[test]
fn warnings_are_switched_from_the_build_script_and_from_the_specs() {
    let scratch = Scratch::new();
    let said = |warnings: &str, define: &str, option: &str| {
        scratch
            .write("src/g.y", format!("{define}\n%token N IDLE\n%%\ns : N | s s ;\n%%\nmod lost;"));
        let log = generate(scratch.write("src/g.l", format!("{option}\n{SCANNER}a ;\n")), warnings);
        let lines = log.lines().map(|line| line.trim_start_matches("cargo::warning="));
        let heads = lines.filter_map(|line| {
            Some(line.split_once("]: ")?.0.rsplit(' ').next()?.replace("[-W", " "))
        });
        Vec::from_iter(heads).join(", ")
    };
    let quiet = "no-conflicts-sr no-other";
    assert_eq!(said(quiet, "", ""), "warning unused, warning useless");
    assert_eq!(said("none other", "", ""), "warning other");
    assert_eq!(said("none error=unused", "", ""), "error unused");
    assert_eq!(said(quiet, "%define warnings {no-unused}", ""), "warning useless");
    assert_eq!(
        said("no-other", "%define warnings {none}", "%option warnings=\"error\""),
        "error useless"
    );
    assert!(generate(&scratch, "no-such").contains("error: `no-such`: no such warning"));
    scratch.write("g.y", "%define warnings {error=conflicts-sr}\n%%\ns : 'a' | s s ;");
    scratch.ryacc(&["g.y"]).exits(1);
    assert!(!scratch.path("y_tab.rs").exists());
}

#[test]
fn checked_in_code_is_kept_current_and_needs_no_ryacc() {
    let scratch = Scratch::new();
    let grammar = "%token N\n%%\ns : N { $$ = ast::STEP + $1; } ;\n%%\npub mod lex_yy;\n";
    scratch.write("src/g.y", format!("{grammar}mod ast;")).write("src/g.l", SCANNER);
    scratch.write("src/ast/mod.rs", "pub const STEP: i32 = 10;");
    let specs = [scratch.path("src/g.y"), scratch.path("src/g.l")];
    let check = || {
        ryacc::Build::new()
            .check_in(scratch.path("src/generated"), &specs)
            .map_err(|it| it.to_string())
    };
    assert_eq!(check().unwrap_err().matches("was out of date").count(), 2);
    assert_eq!(check(), Ok(()));
    let scanner = scratch.read("src/generated/g/lex_yy.rs");
    scratch.write("src/generated/g/lex_yy.rs", scanner.replace('\n', "\r\n"));
    assert_eq!(check(), Ok(()));
    assert!(scratch.read("src/generated/g/y_tab.rs").contains(r#"#[path = "../../ast/mod.rs"]"#));

    let main = "mod g { include!(\"generated/g/y_tab.rs\"); }\n\
        fn main() { print!(\"{:?}\", g::yyparse(g::lex_yy::Scanner::new(std::io::stdin()))); }";
    assert_eq!(
        scratch.write("src/main.rs", main).rustc("src/main.rs", &[]).run("4").stdout,
        "Ok(14)"
    );

    scratch.write("src/g.y", grammar);
    assert!(check().unwrap_err().contains("y_tab.rs was out of date"));
    scratch.ryacc(&["src/g.y", "-o", "src/generated/g/y_tab.rs"]).clean();
    scratch.rlex(&["src/g.l", "-o", "src/generated/g/lex_yy.rs"]).clean();
    assert_eq!(check(), Ok(()), "the commands write the same");
}

#[test]
fn the_manual_quotes_the_crate() {
    let read = |path: &str| fs::read_to_string(repository().join("examples").join(path)).unwrap();
    let files =
        ["Cargo.toml", "build.rs", "src/lib.rs", "src/formula.y", "src/settings.y"].map(read);
    let page = read("../docs/cargo.md");
    let (page, _) = page.split_once("### `ryacc cargo`").unwrap();
    let listings: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    assert!(!listings.is_empty());
    for listing in listings {
        let (_language, code) = listing.split_once('\n').unwrap();
        let has_lines = |file: &String| {
            let mut lines = file.lines();
            code.lines().all(|wanted| lines.any(|line| line == wanted))
        };
        assert!(files.iter().any(has_lines), "no file has:\n{code}");
    }
}
