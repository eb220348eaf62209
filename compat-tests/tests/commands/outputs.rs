//! Where output goes, and what is said when it cannot.

use compat_tests::Scratch;

use crate::specs;

#[test]
fn rust_under_a_name_for_c_gets_a_warning() {
    let folder = specs();
    folder.write("named.y", "%output \"p.cpp\"\n%%\ns : ;");
    folder.write("named.l", "%option outfile=\"lex.yy.c\"\n%%\n");
    for (outcome, name) in [
        (folder.ryacc(&["-o", "y.tab.c", "g.y"]), "y.tab.c"),
        (folder.ryacc(&["named.y"]), "p.cpp"),
        (folder.rlex(&["-os.c", "s.l"]), "s.c"),
        (folder.rlex(&["named.l"]), "lex.yy.c"),
    ] {
        assert!(outcome.ok().stderr.contains(&format!("{name} will hold Rust")));
        assert!(folder.read(name).starts_with("// Generated"));
    }
}

#[test]
fn a_write_error_names_the_cause_and_the_way_out() {
    let folder = specs();
    folder.write("sub/file", "");
    for (output, cause, way_out) in [
        ("no/such/p.rs", "there is no folder no/such", "mkdir -p no/such"),
        ("sub", "that is the name of a folder", "`-o`"),
        ("new/", "that is the name of a folder", "`-o`"),
        ("sub/file/deeper/p.rs", "sub/file is not a folder", "`-o`"),
        #[cfg(target_os = "linux")]
        ("/dev/full", "there is no space left", "free some"),
    ] {
        let said = folder.ryacc(&["g.y", "-o", output]).exits(1).stderr;
        assert!(said.contains(&format!("{output}: {cause}")) && said.contains(way_out), "{said}");
    }
    let said = folder.ryacc(&["g.y", "-o", "a", "--report-file", "./sub/../a"]).exits(1).stderr;
    assert!(said.contains("two outputs"), "{said}");
    assert_eq!(folder.files(), ["g.y", "s.l", "sub"]);
}

#[cfg(unix)]
#[test]
fn nothing_is_written_beside_a_device() {
    use crate::written;
    assert_eq!(written("ryacc -vg -o /dev/null g.y"), "y.gv y.output");
    assert_eq!(written("ryacc -o /dev/null --report-file /dev/null g.y"), "");

    let folder = specs();
    folder.write("log", "before\n");
    let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
    let mut ryacc = folder.command("ryacc").args(["-vo/dev/stdout", "g.y"]).into_command();
    assert!(ryacc.stdout(log).status().unwrap().success());
    assert!(folder.read("log").starts_with("before\n// Generated"));
    assert_eq!(folder.files(), ["g.y", "log", "s.l", "y.output"]);
}

#[cfg(target_os = "linux")]
#[test]
fn folders_whose_names_are_not_utf8_work() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let (folder, staged) = (Scratch::new(), Scratch::new());
    let scanner = "%grammar \"../g.y\"\n%%\na print!(\"{}\", include_str!(\"word\"));\n.|\\n ;";
    let grammar = "%%\ns : ;\n%%\nmod lex_yy;
        fn main() { let _ = yyparse(lex_yy::Scanner::new(std::io::stdin())); }";
    folder.write("a/lex/s.l", scanner).write("a/lex/word", "hello").write("a/g.y", grammar);
    folder.write("a/c.l", "%{\n#include \"c.h\"\n%}\n%%\na printf(WORD);");
    folder.write("a/c.h", "#define WORD \"from the header\"");
    let odd = |rest: &str| OsStr::from_bytes(&[b"a\xF1o", rest.as_bytes()].concat()).to_owned();
    std::fs::rename(folder.path("a"), folder.path(odd(""))).unwrap();

    let (grammar, scanner) = (odd("/g.y"), odd("/lex/s.l"));
    folder.command("rlex").args([&scanner, &"-o".into(), &odd("/s.rs")]).run().clean();
    let onto_itself = folder.command("ryacc").args([&grammar, &"-o".into(), &grammar]).run();
    assert!(onto_itself.exits(1).stderr.contains("would overwrite"));
    let run = folder.command("ryacc").args(["run".into(), scanner]).input("a");
    assert_eq!(run.env("TMPDIR", folder.path(odd(""))).run().ok().stdout, "hello");
    let port = ["port".into(), odd("/c.l"), "-o".into(), staged.path("").into_os_string()];
    folder.command("ryacc").args(port).run().clean();
    assert!(staged.files().iter().any(|name| staged.read(name).contains("from the header")));
}
