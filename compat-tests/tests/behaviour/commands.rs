//! The commands: their flags, their exit statuses, and their care for files.

use std::process::Stdio;

use compat_tests::{Scratch, testdata};

fn calc() -> Scratch {
    Scratch::copy_of(testdata("cases/calc"))
}

/// The files that a command adds to the calculator's folder.
#[track_caller]
fn written(program: &str, args: &[&str]) -> Vec<String> {
    let folder = calc();
    let before = folder.files();
    folder.command(program).args(args).run().clean();
    folder.files().into_iter().filter(|name| !before.contains(name)).collect()
}

#[test]
fn flags_name_the_outputs() {
    assert_eq!(written("ryacc", &["calc.y"]), ["y_tab.rs"]);
    assert_eq!(written("ryacc", &["-dltv", "calc.y"]), ["y.output", "y_tab.rs"]);
    assert_eq!(written("ryacc", &["-v", "-b", "c", "calc.y"]), ["c.output", "c_tab.rs"]);
    assert_eq!(written("ryacc", &["calc.y", "-vo", "p.rs"]), ["p.output", "p.rs"]);
    assert_eq!(written("ryacc", &["check", "calc.y"]), [""; 0]);
    assert_eq!(written("rlex", &["calc.l"]), ["lex_yy.rs"]);
    assert_eq!(written("rlex", &["-nvi", "-o", "s.rs", "calc.l"]), ["s.rs"]);
    for args in [&["-t", "calc.l"][..], &["-o", "-", "calc.l"], &["--check", "calc.l"]] {
        assert_eq!(written("rlex", args), [""; 0]);
    }
    assert_eq!(written("ryacc", &["-o", "-", "calc.y"]), [""; 0]);
    assert_eq!(
        written("ryacc", &["--report=all", "-o", "check", "calc.y"]),
        ["check", "check.output"]
    );
    assert_eq!(written("rlex", &["-8", "-Cfe", "-Bl", "-Pc", "calc.l"]), ["lex_c.rs"]);
    assert_eq!(written("rlex", &["-R", "--stack", "--header-file=h", "calc.l"]), ["lex_yy.rs"]);
    assert_eq!(written("ryacc", &["-k", "--defines=h", "--header", "calc.y"]), ["y_tab.rs"]);
}

#[test]
fn flexs_flags_act_as_their_options() {
    let folder = Scratch::new();
    let rules = "\n%%\nab{2} ;\nab{2} ;\n%%\nfn yywrap() -> bool { true }";
    let outcome = |option: &str, flag: &str| {
        let outcome =
            folder.write("s.l", format!("{option}{rules}")).rlex(&["-t", flag, "s.l"]).ok();
        (outcome.stdout, outcome.stderr)
    };
    let plain = outcome("", "-8");
    for name in ["posix-compat", "nowarn", "noyywrap", "yylineno", "main"] {
        let flagged = outcome("", &format!("--{name}"));
        assert!(flagged == outcome(&format!("%option {name}"), "-8") && flagged != plain, "{name}");
    }
}

#[test]
fn flags_may_precede_a_subcommand_and_a_second_file_is_explained() {
    let folder = calc();
    folder.write("conflict.y", "%%\ne : e e | 'x' ;");
    folder.ryacc(&["-Wnone", "--color", "never", "check", "conflict.y"]).clean();
    for (args, status, message) in [
        (&["-Werror", "check", "conflict.y"][..], 1, "error[-Wconflicts-sr]"),
        (&["-D", "lr.type=x", "check", "calc.y"], 1, "<command line>"),
        (&["-v", "check", "calc.y"], 2, "`ryacc check` has no flag `-v`"),
        (&["-d", "calc.y", "calc.l"], 2, "`rlex S.l` makes the scanner"),
        (&["chek", "calc.y"], 2, "did you mean `check`?"),
    ] {
        let stderr = folder.ryacc(args).exits(status).stderr;
        assert!(stderr.contains(message), "{stderr}");
    }
}

#[test]
fn explain_and_trace_take_names_and_files_as_people_write_them() {
    let folder = Scratch::new();
    let utf16: Vec<u8> = "\u{FEFF}a b\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("g.cfg", "S -> a b").write("input", utf16);
    folder
        .ryacc(&["trace", "g.cfg", "--input-file", "input", "--method=LL(1)", "-o", "t.json"])
        .clean();
    assert!(folder.read("t.json").starts_with('{') && folder.read("t.json").contains("\"ll1\""));
    folder.ryacc(&["explain", "g.cfg", "--format=text", "-o", "e.html"]).clean();
    assert!(folder.read("e.html").starts_with("== Rules"));
}

#[test]
fn flags_change_the_program() {
    let folder = Scratch::new();
    folder.write("a.l", "%option main\n%%\n").write("b.l", "ab print!(\"<{yytext}>\");");
    folder.rlex(&["-is", "-Wnone", "a.l", "b.l"]).clean();
    let outcome = folder.rustc("lex_yy.rs", &[]).run("aBAb?").exits(2);
    assert_eq!(outcome.stdout, "<aB><Ab>");
    assert_eq!(outcome.stderr, "scanner error: no rule matches \"?\" at byte 4\n");

    let grammar = "%%\ns : 'a' ;\n%%\nfn cerror(error: &SyntaxError) { print!(\"{error}\"); }
        fn main() { let _ = cparse(|_: &mut YYSTYPE| Token::from('a')); }";
    folder.write("g.y", grammar).ryacc(&["-l", "-t", "-p", "c", "g.y"]).clean();
    assert!(!folder.read("y_tab.rs").contains("g.y:"));
    let outcome = folder.rustc("y_tab.rs", &[]).run("").ok();
    assert_eq!(outcome.stdout, "syntax error");
    assert!(outcome.stderr.contains("Shifting token 'a'"), "{}", outcome.stderr);
}

#[test]
fn check_counts_as_flex_and_bison_do_whatever_the_language() {
    for folder in [calc(), Scratch::copy_of(testdata("cases/calc/classic"))] {
        let counts = folder.ryacc(&["check", "calc.y", "--json"]).clean().stdout;
        assert_eq!(counts, "{\"rules\":15,\"states\":30,\"shift_reduce\":0,\"reduce_reduce\":0}\n");
        assert!(
            folder.rlex(&["--check", "--json", "calc.l"]).clean().stdout.contains("\"rules\":5,")
        );
    }
}

#[test]
fn a_recogniser_is_made_from_a_grammar_in_c() {
    let folder = Scratch::copy_of(testdata("cases/calc/classic"));
    folder.ryacc(&["--strip-actions", "calc.y"]).clean();
    let main = "mod y_tab; use y_tab::Token;
        fn main() { for text in [\"1+1\\n\", \"1+\"] {
            let mut tokens = text.chars().map(|c| if c == '1' { Token::NUMBER } else { c.into() });
            print!(\"{} \", y_tab::yyparse(|_: &mut i32| tokens.next().unwrap_or(Token::YYEOF)).is_ok());
        } }";
    assert_eq!(
        folder.write("main.rs", main).rustc("main.rs", &[]).run("").ok().stdout,
        "true false "
    );
}

#[test]
fn the_status_is_0_with_warnings_1_for_bad_input_and_2_for_bad_usage() {
    let folder = calc();
    folder.write("conflict.y", "%%\ne : e e | 'x' ;").write("bad.l", "%%\n(a ;");
    folder.write("expect.y", "%expect 0\n%%\ne : e e | 'x' ;").write("empty", "");
    let runs: [(&str, &[&str], i32); 17] = [
        ("ryacc", &["conflict.y"], 0),
        ("ryacc", &["-Werror", "conflict.y"], 1),
        ("ryacc", &["check", "-Werror=conflicts-sr", "conflict.y"], 1),
        ("ryacc", &["expect.y"], 1),
        ("ryacc", &["missing.y"], 1),
        ("ryacc", &["."], 1),
        ("ryacc", &["empty"], 1),
        ("ryacc", &["calc.y", "-o", "no/such/folder.rs"], 1),
        ("ryacc", &["-Q", "calc.y"], 2),
        ("ryacc", &["-Wnonsense", "calc.y"], 2),
        ("ryacc", &["check"], 2),
        ("ryacc", &[], 2),
        ("rlex", &["bad.l"], 1),
        ("rlex", &["missing.l"], 1),
        ("rlex", &["empty"], 1),
        ("rlex", &["--json", "calc.l"], 2),
        ("rlex", &[], 2),
    ];
    for (program, args, status) in runs {
        let outcome = folder.command(program).args(args).run().exits(status);
        assert!(outcome.stdout.is_empty() && !outcome.stderr.is_empty(), "{outcome:?}");
    }
    folder.ryacc(&["-Wno-conflicts-sr", "conflict.y"]).clean();
}

#[test]
fn output_is_the_same_on_every_run_and_from_every_folder() {
    let (here, there) = (calc(), calc());
    here.ryacc(&["-v", "calc.y"]).clean();
    here.rlex(&["calc.l"]).clean();
    there.ryacc(&["-v", "-d", here.path("calc.y").to_str().unwrap()]).clean();
    there.rlex(&[here.path("calc.l").to_str().unwrap()]).clean();
    for file in ["y_tab.rs", "y.output", "lex_yy.rs"] {
        assert_eq!(here.read(file), there.read(file));
    }
    assert_eq!(here.rlex(&["-t", "calc.l"]).clean().stdout, here.read("lex_yy.rs"));
}

#[test]
fn a_failed_run_leaves_every_file_as_it_was() {
    let folder = calc();
    let outputs = ["y_tab.rs", "y.output", "lex_yy.rs", "bad", "x.rs"];
    outputs.iter().for_each(|name| _ = folder.write(name, "old"));
    folder.write("bad.y", "%%\ns : t ;").write("bad.l", "%option main\n%%\na { 1 + }");
    folder.write("late.y", "%%\ns : { $5; } ;").write("late.l", "%%\na BEGIN(NOWHERE);");
    folder.write("x.output/in-the-way", "");
    let before = folder.files();
    for args in
        [&["-v", "bad.y"][..], &["-v", "late.y"], &["build", "bad.l"], &["-vox.rs", "calc.y"]]
    {
        folder.ryacc(args).exits(1);
    }
    folder.rlex(&["late.l"]).exits(1);
    assert_eq!(folder.files(), before);
    outputs.iter().for_each(|name| assert_eq!(folder.read(name), "old"));
}

#[cfg(unix)]
#[test]
fn output_replaces_the_old_file_in_one_step_and_follows_links() {
    let folder = calc();
    folder.write("real.rs", "old");
    std::fs::hard_link(folder.path("real.rs"), folder.path("reader")).unwrap();
    std::os::unix::fs::symlink("real.rs", folder.path("y_tab.rs")).unwrap();
    folder.ryacc(&["calc.y"]).clean();
    assert!(folder.read("real.rs").contains("yyparse") && folder.path("y_tab.rs").is_symlink());
    assert_eq!(folder.read("reader"), "old");
}

#[test]
fn no_command_overwrites_one_of_its_inputs() {
    let folder = calc();
    folder.write("y.output", folder.read("calc.y")).write("helper.rs", "pub fn help() {}");
    folder.write("s.l", "%option main\n%%\na helper::help();\n%%\nmod helper;");
    let inputs = ["calc.y", "calc.l", "y.output", "s.l", "helper.rs"];
    let before = inputs.map(|name| folder.read(name));
    let runs: [(&str, &[&str]); 7] = [
        ("ryacc", &["calc.y", "-o", "./calc.y"]),
        ("ryacc", &["-v", "y.output"]),
        ("ryacc", &["explain", "calc.y", "-o", "calc.y"]),
        ("ryacc", &["build", "s.l", "-o", "s.l"]),
        ("ryacc", &["build", "s.l", "-o", "helper.rs"]),
        ("rlex", &["calc.l", "-o", "calc.l"]),
        ("rlex", &["calc.l", "-o", "calc.y"]),
    ];
    for (program, args) in runs {
        let outcome = folder.command(program).args(args).run().exits(1);
        assert!(outcome.stderr.contains("would overwrite"), "{outcome:?}");
    }
    assert_eq!(inputs.map(|name| folder.read(name)), before);
}

#[test]
fn a_closed_pipe_ends_the_tools_quietly() {
    let folder = calc();
    let runs: [(&str, &[&str]); 6] = [
        ("rlex", &["-t", "calc.l"]),
        ("rlex", &["-v", "calc.l"]),
        ("rlex", &["--help"]),
        ("ryacc", &["check", "--json", "calc.y"]),
        ("ryacc", &["explain", "calc.y"]),
        ("ryacc", &["--man"]),
    ];
    for (program, args) in runs {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(program).args(args).into_command();
        let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{args:?}: {output:?}");
    }
}

#[test]
fn run_passes_arguments_input_and_status_and_leaves_nothing_behind() {
    let folder = Scratch::new();
    let scanner = "%%\na print!(\"A\");\n%%\nfn main() {
        Scanner::new(std::io::stdin()).yylex();
        println!(\"{:?}\", std::env::args().skip(1).collect::<Vec<_>>());
        std::process::exit(7);\n}";
    folder.write("my specs/größe 1.l", scanner);
    let run = folder.command("ryacc").args(["run", "my specs/größe 1.l", "--", "-x", "y z"]);
    assert_eq!(run.input("ab").run().exits(7).stdout, "Ab[\"-x\", \"y z\"]\n");
    assert_eq!(folder.files(), ["my specs"]);
}

#[test]
fn build_finds_the_other_spec_and_names_the_program_after_the_grammar() {
    let folder = calc();
    folder.ryacc(&["build", "calc.l"]).clean();
    let output = folder.command("./calc").input(folder.read("input.txt")).run().clean().stdout;
    assert_eq!(output, folder.read("expected.txt"));
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let folder = Scratch::new();
    folder.write("g.y", "%%\ns : t ;");
    let is_coloured = |args: &[&str]| {
        let ryacc = folder.command("ryacc").env("NO_COLOR", "").args(args);
        ryacc.run().exits(1).stderr.contains('\x1b')
    };
    assert!(!is_coloured(&["g.y"]) && is_coloured(&["--color=always", "g.y"]));
}
