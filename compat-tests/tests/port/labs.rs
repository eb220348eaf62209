//! Each folder of `testdata/port` is a C program with a `good.txt` and a `bad.txt`. It gets each as
//! standard input, and the file's name as its argument.

use compat_tests::{Scratch, have, testdata};

use super::{build_ported, port, sources};

/// What libl and liby supply, which not every system has.
const SCANNER_DEFAULTS: &str = "
__attribute__((weak)) int yywrap(void) { return 1; }
#ifdef GRAMMAR
#include <stdio.h>
int yyparse(void);
__attribute__((weak)) int yyerror(const char *s) { return fprintf(stderr, \"%s\\n\", s); }
__attribute__((weak)) int main(void) { return yyparse(); }
#else
int yylex(void);
__attribute__((weak)) int main(void) { while (yylex()); }
#endif
";

fn build_c(c: &Scratch) {
    let (mut units, mut is_scanner_included) = (vec!["defaults.c".to_string()], false);
    for name in sources(c) {
        is_scanner_included |= c.read(&name).contains("#include \"lex.yy.c\"");
        if let Some(stem) = name.strip_suffix(".y") {
            c.command("bison").args(["-d", "-o", "y.tab.c", &name]).run().ok();
            c.write(&format!("{stem}.tab.h"), c.read("y.tab.h"));
            units.extend(["-DGRAMMAR".into(), "y.tab.c".into()]);
        } else if name.ends_with(".l") {
            c.command("flex").args([name]).run().ok();
            units.push("lex.yy.c".into());
        } else {
            units.push(name);
        }
    }
    units.retain(|unit| unit != "lex.yy.c" || !is_scanner_included);
    c.write("defaults.c", SCANNER_DEFAULTS);
    c.command("gcc")
        .args(["-std=gnu11", "-fpermissive", "-w", "-o", "program"])
        .args(units)
        .args(["-lm"])
        .run()
        .ok();
}

fn compare(name: &str, edition: &str) {
    let c = Scratch::copy_of(testdata(&format!("port/{name}")));
    port(&c).ok();
    let rust = build_ported(&c, edition);
    for text in
        rust.files().iter().filter(|name| !name.starts_with("program")).map(|name| rust.read(name))
    {
        assert!(!text.contains("unsafe ") && !text.contains("todo!"));
    }
    if !have(&["flex", "bison", "gcc"]) {
        return;
    }
    build_c(&c);
    for data in c.files().iter().filter(|name| name.ends_with(".txt")) {
        rust.write(data, c.read_bytes(data));
    }
    for input in ["good.txt", "bad.txt"] {
        let [expected, actual] = [&c, &rust]
            .map(|it| it.command("./program").args([input]).input(it.read_bytes(input)).run());
        assert!(
            expected.code.is_some() && (input == "bad.txt" || !expected.bytes.is_empty()),
            "the C fails on {input}"
        );
        assert_eq!(
            (&actual.stdout, actual.code),
            (&expected.stdout, expected.code),
            "on {input}: {}",
            actual.stderr
        );
        assert_eq!(actual.bytes, expected.bytes, "on {input}");
    }
}

macro_rules! labs {
    ($($name:ident)*) => {
        const LABS: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                // Between them, the programs try every edition.
                let edition = ["2015", "2018", "2021", "2024"][stringify!($name).len() % 4];
                compare(&stringify!($name).replace('_', "-"), edition);
            }
        )*
    };
}

labs! {
    anbn attributes call_order callbacks cast_nodes control_flow conversions default_main desk_calc files
    functions growing_array hand_lexer hash_table interpreter keywords_as_names labels links
    locations loose_tags matrix mixed_values nested_files parse_loop postfix redirection renamed_hooks roman scopes
    search_tree shared_strings string_library string_literals symbol_list syntax_tree three_address
    token_loop truth_table unmatched_lines word_count wrapped_scanner
}

#[test]
fn every_folder_is_a_test() {
    let folders = std::fs::read_dir(testdata("port")).unwrap();
    let mut names: Vec<String> =
        folders.map(|it| it.unwrap().file_name().to_string_lossy().replace('-', "_")).collect();
    names.sort();
    assert_eq!(names, LABS);
}

#[test]
fn the_classic_cases_print_what_their_c_did() {
    for case in ["calc", "count", "handlex", "scan"] {
        let folder = testdata(&format!("cases/{case}"));
        let c = Scratch::copy_of(folder.join("classic"));
        port(&c).ok();
        let printed =
            build_ported(&c, "2021").run(std::fs::read(folder.join("input.txt")).unwrap());
        assert_eq!(printed.bytes, std::fs::read(folder.join("expected.txt")).unwrap(), "{case}");
    }
}
