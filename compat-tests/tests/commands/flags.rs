//! The manual's tables of flags, held against the commands, their help, flex and bison.

use std::collections::BTreeSet;

use compat_tests::{Scratch, have};

use crate::{SCANNER, manual, specs, written};

const TOOLS: [(&str, &str, &str); 2] = [("ryacc", "bison", "g.y"), ("rlex", "flex", "s.l")];

/// Each example in the manual's table for `tool`, and what it is said to be.
fn documented(tool: &str) -> Vec<(String, String)> {
    let page = manual();
    let table = page.split_once(&format!("| Flag of `{tool}`")).unwrap().1;
    let mut found = Vec::new();
    for row in table.lines().skip(2).take_while(|line| !line.is_empty()) {
        let cells: Vec<&str> = row.split(" | ").collect();
        let examples = cells[0].split('`').skip(1).step_by(2);
        found.extend(examples.map(|example| (example.to_owned(), cells[1].to_owned())));
    }
    found
}

/// `-C` of `-Cfe`, and `--graph` of `--graph[=FILE]`.
fn name(word: &str) -> &str {
    if word.starts_with("--") {
        word.split([' ', '=', '[', ']', ',']).next().unwrap()
    } else {
        &word[..2]
    }
}

/// The flags that a help text lists at the starts of its lines, or as aliases.
fn listed(help: &str) -> BTreeSet<&str> {
    let heads = help.lines().flat_map(|line| line.split("[alias"));
    let heads = heads.map(|head| head.trim_start_matches(['e', 's', ':']).split_whitespace());
    heads.flat_map(|words| words.take_while(|word| word.starts_with('-'))).map(name).collect()
}

#[test]
fn each_flag_is_honoured_needless_or_refused_as_the_manual_says() {
    for (tool, _, spec) in TOOLS {
        let run = |flags: &str| {
            let folder = specs();
            let stands_alone = flags.starts_with("--man") || flags.starts_with("--completions");
            let args = flags.split_whitespace().chain((!stands_alone).then_some(spec));
            let outcome = folder.command(tool).args(args).run();
            let files: Vec<_> = folder.files().iter().map(|name| folder.read(name)).collect();
            (outcome, files)
        };
        let (_, plain) = run("");
        for (example, class) in documented(tool) {
            let (outcome, files) = run(&example);
            match class.as_str() {
                "honoured" => _ = outcome.ok(),
                "needless" => {
                    assert!(outcome.clean().stdout.is_empty() && files == plain, "{example}")
                }
                _ => {
                    let reason = format!("`{}` is not supported: ", name(&example));
                    assert!(outcome.exits(2).stderr.contains(&reason), "{example}");
                }
            }
        }
    }
}

#[test]
fn the_help_and_the_manual_list_the_same_flags() {
    for (tool, ..) in TOOLS {
        let help = Scratch::new().command(tool).args(["--help"]).run().clean().stdout;
        let (honoured, rest) = help.split_once("These are accepted").unwrap();
        let (needless, refused) = rest.split_once("These are refused").unwrap();
        let examples = documented(tool);
        for (class, text) in [("honoured", honoured), ("needless", needless), ("refused", refused)]
        {
            let of_class = examples.iter().filter(|example| example.1 == class);
            let in_manual: BTreeSet<&str> = of_class.map(|example| name(&example.0)).collect();
            let mut in_help = listed(text);
            in_help.retain(|flag| {
                let is_summed_up =
                    ["--noyy_", "--noyyget_", "--noyyset_"].iter().any(|it| flag.starts_with(it));
                !is_summed_up || in_manual.contains(flag)
            });
            assert_eq!(in_manual, in_help, "{tool}: {class}");
        }
    }
}

/// Also by the shortest abbreviation that the other tool takes.
#[test]
fn every_flag_of_flex_and_bison_is_known() {
    if !have(&["flex", "bison"]) {
        return;
    }
    let folder = specs();
    for (tool, peer, _) in TOOLS {
        let said = |program: &str, flag: &str| {
            let outcome = folder.command(program).args([flag, "--version"]).run();
            outcome.stdout + &outcome.stderr
        };
        // bison names even its hidden flags when all are ambiguous; flex's manual has more.
        let help = said(peer, "--help") + &said(peer, "--=").replace(" '", "\n").replace('\'', "");
        let ours = said(tool, "--help");
        let (mut flags, known) = (listed(&help), listed(&ours));
        flags.retain(|flag| !["--", "--noFUNCTION"].contains(flag));
        assert!(flags.len() > 50, "{flags:?}");
        assert_eq!(flags.difference(&known).collect::<Vec<_>>(), [&""; 0], "{tool}");

        let rejects = |program: &str, flag: &str| {
            let words = ["ambiguous", "nrecognized", "could be any of", "has no flag"];
            let said = said(program, flag);
            words.iter().any(|word| said.lines().next().is_some_and(|line| line.contains(word)))
        };
        for flag in flags.iter().filter(|flag| flag.starts_with("--")) {
            let mut rejected =
                (3..flag.len()).map(|end| &flag[..end]).take_while(|it| rejects(tool, it));
            assert_eq!(rejected.find(|short| !rejects(peer, short)), None, "{flag}");
        }
    }
}

#[test]
fn an_optional_value_never_takes_the_specs_name() {
    for flags in ["-W", "--warnings", "--color", "-W none", "--color never", "-dW", "-H", "-H p.h"]
    {
        assert_eq!(written(&format!("ryacc {flags} g.y")), "y_tab.rs");
    }
    for flags in ["-W", "-C", "-8C", "-C fe", "--color", "--header-file", "--header-file s.h"] {
        assert_eq!(written(&format!("rlex {flags} s.l")), "lex_yy.rs");
    }
    assert_eq!(written("ryacc -W check --color g.y"), "");
    assert_eq!(written("ryacc trace --recover g.y --input N"), "");

    let folder = specs();
    folder.write("error", "").write("grammar", "%%\ne : e e | 'x' ;").write("-s", SCANNER);
    folder.ryacc(&["-Wnone", "-W", "grammar"]).ok().stderr.find("conflict").unwrap();
    folder.ryacc(&["-W", "error", "grammar"]).exits(1);
    folder.rlex(&["-W", "--", "-s"]).clean();
}

#[test]
fn flags_are_clustered_abbreviated_and_undone() {
    for (line, files) in [
        ("ryacc -dvo p.rs g.y", "p.output p.rs"),
        ("ryacc -dop.rs -g --html g.y", "p.gv p.html p.rs"),
        ("ryacc g.y -vga.dot --html=a.htm -bq", "a.dot a.htm q.output q_tab.rs"),
        ("ryacc -o -x --verb g.y", "-x -x.output"),
        ("ryacc --out=p.rs --col=no --st s.css g.y", "p.rs"),
        ("ryacc --report=none g.y", "y_tab.rs"),
        ("ryacc -v --report-file r -rno g.y", "y_tab.rs"),
        ("ryacc --report=none -v g.y", "y.output y_tab.rs"),
        ("ryacc --report-file r g.y", "r y_tab.rs"),
        ("ryacc -v -fsyntax-only g.y", ""),
        ("ryacc -f -fno-syn g.y", "y_tab.rs"),
        ("rlex -o s.rs -t s.l", ""),
        ("rlex -8iPp s.l", "lex_p.rs"),
        ("rlex --out s.rs --ma --w s.l", "s.rs"),
    ] {
        assert_eq!(written(line), files, "{line}");
    }
    let folder = specs();
    let scanner = |flags: &[&str]| folder.rlex(&[flags, &["-t", "s.l"]].concat()).ok().stdout;
    for (on, off) in [
        ("-d", "--nodebug"),
        ("-s", "--default"),
        ("--main", "--nomain"),
        ("--reject", "--noreject"),
        ("--yymore", "--noyymore"),
    ] {
        assert!(scanner(&[on, off]) == scanner(&[]) && scanner(&[off, on]) != scanner(&[]), "{on}");
    }
}

#[test]
fn bad_usage_says_what_is_wrong() {
    for (line, message) in [
        ("ryacc -dQ g.y", "`ryacc` has no flag `-Q`"),
        ("ryacc --verbsoe g.y", "did you mean `--verbose`?"),
        ("ryacc --no g.y --d", "`--d` could be any of"),
        ("ryacc g.y -o", "`-o` needs a value"),
        ("ryacc --verbose=1 g.y", "`--verbose` takes no value"),
        ("ryacc -W unsued g.y", "no such warning category"),
        ("ryacc -L c++ g.y", "`-L c++` is not supported: ryacc writes Rust"),
        ("ryacc -S glr.c g.y", "`-S glr.c` is not supported"),
        ("ryacc --input trace", "write `trace` before its flags"),
        ("ryacc run g.y -n 3", "arguments go after `--`"),
        ("ryacc build -o - g.y", "cannot go to standard output"),
        ("ryacc run -o - g.y", "cannot go to standard output"),
        ("ryacc port -o - g.y", "cannot go to standard output"),
        ("rlex -Cz s.l", "as in -Cf"),
    ] {
        let (folder, mut words) = (specs(), line.split(' '));
        let said = folder.command(words.next().unwrap()).args(words).run().exits(2).stderr;
        assert!(said.contains(message) && folder.files().len() == 2, "{line}: {said}");
    }
}

#[test]
fn rlex_reads_standard_input_when_it_has_no_spec() {
    for flags in [&[][..], &["-8"]] {
        let folder = Scratch::new();
        folder.command("rlex").args(flags).input(SCANNER).run().clean();
        assert_eq!(folder.files(), ["lex_yy.rs"]);
    }
    assert!(Scratch::new().rlex(&[]).exits(2).stderr.contains("Usage: rlex"));
}

#[test]
fn graphs_and_pages_are_those_of_explain() {
    let folder = specs();
    folder.ryacc(&["-g", "--html", "-Dlr.type=canonical-lr", "g.y"]).clean();
    for (file, format) in [("y.gv", "dot"), ("y.html", "html")] {
        let explained = folder.ryacc(&["explain", "g.y", "--method=lr1", "--format", format]);
        assert_eq!(folder.read(file), explained.clean().stdout);
    }
}

#[test]
fn a_report_has_closures_and_lookaheads_on_request() {
    let folder = specs();
    let shows = |things: &str| {
        let report = folder.ryacc(&["g.y", "-r", things, "--report-file=-"]).clean().stdout;
        (report.contains("1 s: . N\n"), report.contains("1 s: N .  [$end, '+']\n"))
    };
    assert_eq!(shows("state,solved"), (false, false));
    assert_eq!(shows("itemset"), (true, false));
    assert_eq!(shows("look"), (false, true));
    assert_eq!(shows("all"), (true, true));
    assert_eq!(shows("all,none,cex"), (false, false));
}

#[test]
fn features_change_the_messages() {
    let folder = Scratch::new();
    folder.write("g.y", "%define /* é */ lr.tpye ielr\n%%\ns : ;");
    let said = folder.ryacc(&["-fno-caret,fixit", "g.y"]).exits(1).stderr;
    assert!(said.starts_with("g.y:1:17: error: ") && !said.contains('^'), "{said}");
    assert!(said.ends_with("fix-it:\"g.y\":{1:18-1:25}:\"lr.type\"\n"), "{said}");
}
