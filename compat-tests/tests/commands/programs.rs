//! How `build` and `run` find a program's parts and its compiler, and speak of them.

use compat_tests::Scratch;

fn grammar(module: &str, more: &str) -> String {
    format!(
        "%%\ns : ;\n%%\npub mod {module};\n{more}
        fn main() {{ let _ = yyparse({module}::Scanner::new(std::io::stdin())); }}"
    )
}

#[test]
fn both_specs_have_modules_and_included_files() {
    let folder = Scratch::new();
    folder.write(
        "src/g.y",
        grammar("lex_calc", "mod ours; const WORD: &str = include_str!(concat!(\"wo\", \"rd\"),);"),
    );
    let scanner = r#"%grammar "g.y"
%option prefix="calc"
%%
a   print!("{} {} ", crate::ours::NAME, crate::WORD);
b   print!("{} {} {}", helpers::name(), helpers::deep::NAME, include_str!("word"));
.   helpers::fail();
%%
mod helpers;"#;
    folder.write("src/ours.rs", "pub const NAME: &str = \"ours\";").write("src/word", "near");
    let helpers =
        "pub mod deep;\npub fn name() -> &'static str { \"helpers\" }\npub fn fail() { panic!() }";
    let add_scanner = |at: &str, text: &str| {
        folder.write(&format!("{at}/s.l"), text).write(&format!("{at}/helpers.rs"), helpers);
        folder.write(&format!("{at}/helpers/deep.rs"), "pub const NAME: &str = \"deep\";");
    };
    add_scanner("src", scanner);
    add_scanner("lex", &scanner.replace("g.y", "../src/g.y"));
    folder.write("lex/word", "far");
    for (spec, word, place) in [("src/g.y", "near", "src"), ("lex/s.l", "far", "lex")] {
        let run = folder.command("ryacc").args(["run", "-Wnone", spec]).input("ab?").run();
        assert_eq!(run.stdout, format!("ours near helpers deep {word}"), "{}", run.stderr);
        assert!(run.stderr.contains(&format!("panicked at {place}/helpers.rs:3:17")), "{run:?}");
    }

    folder.write("src/ours.rs", "pub const NAME: &str = 1;");
    folder.write("lex/helpers/deep.rs", "pub const NAME: &str = 1;");
    let said = folder.ryacc(&["build", "lex/s.l"]).exits(1).stderr;
    for place in ["--> lex/../src/ours.rs:1:24", "--> lex/helpers/deep.rs:1:24"] {
        assert!(said.contains(place), "{said}");
    }
}

#[test]
fn a_grammar_finds_the_scanner_that_includes_it() {
    let folder = Scratch::new();
    let scanner = "%grammar \"g.y\" y_tab\n%%\n.|\\n ;\n%%\nmod y_tab;
        fn main() { print!(\"{:?}\", y_tab::yyparse(Scanner::new(std::io::stdin())).is_ok()); }";
    folder.write("g.y", "%%\ns : ;").write("s.l", scanner).write("t.l", scanner);
    let said = folder.ryacc(&["run", "g.y"]).exits(1).stderr;
    assert!(said.contains("several scanners, such as s.l and t.l"), "{said}");

    // A program is named after its grammar.
    folder.write("t.l", "%%\n").write("g/file", "");
    let said = folder.ryacc(&["build", "g.y"]).exits(1).stderr;
    assert!(said.contains("cannot write g: that is the name of a folder"), "{said}");
}

#[test]
fn a_module_may_have_the_name_of_the_output_or_the_usual_one() {
    let folder = Scratch::new();
    folder.write("s.l", "%grammar \"g.y\"\n%option prefix=\"p\" outfile=\"scan.c\"\n%%\n.|\\n ;");
    for module in ["scan", "lex_p", "lex_yy"] {
        let ryacc =
            folder.write("g.y", grammar(module, "")).command("ryacc").args(["build", "g.y"]);
        // It gets as far as the compiler.
        let said = ryacc.env("RUSTC", "absent").run().exits(1).stderr;
        assert!(said.contains("cannot run absent"), "{said}");
    }
    let said = folder.write("g.y", grammar("other", "")).ryacc(&["build"]).exits(1).stderr;
    assert!(said.contains("write `mod scan;`"), "{said}");
}

#[test]
fn a_panics_column_counts_characters() {
    let folder = Scratch::new();
    let scanner = "%option main\n%%\na\t{\tlet _ = (\"表😀e\u{301}\", yyleng);\tpanic!(); }
b { let _ = \"two\n\tlines\"; panic!(); }";
    folder.write("s.l", scanner).ryacc(&["build", "s.l", "-o", "program"]).ok();
    for (input, place) in [("a", "s.l:3:31:"), ("b", "s.l:5:10:")] {
        let said = folder.run(input).exits(101).stderr;
        assert!(said.contains(&format!("panicked at {place}")), "{said}");
    }
}

#[cfg(unix)]
#[test]
fn rustc_is_found_and_its_failures_are_errors() {
    let folder = Scratch::new();
    folder.write("sub/s.l", "%option main\n%%\na { missing(); }");
    let build = |rustc: &str| {
        folder.command("ryacc").args(["build", "sub/s.l"]).env("RUSTC", rustc).run().exits(1).stderr
    };
    assert!(build("").contains("cannot find function `missing`"));
    assert!(build("./none").contains("cannot run ./none"));

    // Written by another process: a file that a fork of ours holds open could not be run.
    let script = |name: &str, text: &str| {
        let write = format!("mkdir -p bin; cat >bin/{name}; chmod +x bin/{name}");
        folder.command("sh").args(["-c", &write]).input(format!("#!/bin/sh\n{text}")).run().clean();
        build(&format!("bin/{name}"))
    };
    let said = script("rustup", "echo 'error: no default toolchain\nhelp: set one' >&2; exit 1");
    assert_eq!(said, "error: cannot run bin/rustup: no default toolchain\n = help: set one\n\n");
    let said = script("crash", "echo 'out of memory' >&2; exit 3");
    assert!(said.starts_with("error: rustc failed") && said.contains("= out of memory"), "{said}");
}
