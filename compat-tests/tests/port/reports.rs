//! What is not translated is marked and reported, and what is translated loosely is warned of.

use compat_tests::Scratch;

use super::port;

/// A scanner whose only action, on line 5, is `code`.
fn scanner(globals: &str, code: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "a.l",
        format!("%{{\n{globals}\n%}}\n%%\n.+ {{ puts(\"before\"); {code} puts(\"after\"); }}\n"),
    );
    scratch
}

#[test]
fn what_has_no_translation_stays_as_a_todo_among_translated_code() {
    for (globals, code, message) in [
        ("", "system(yytext);", "`system` is not defined"),
        ("char *last;", "if (last == yytext) ECHO;", "addresses of two strings"),
        ("struct s { int n; } one; int *p;", "p = &one.n;", "pointer to a member"),
        ("", "printf(\"%p\", yytext);", "`%p` has no translation"),
        ("", "printf(\"%d %d\", 1);", "more conversions than arguments"),
        ("union { int i; float f; } u;", "u.i = 1; printf(\"%f\", u.f);", "never set"),
        ("", "char t[] = \"a b\"; strtok(t, \" \"); puts(t + 2);", "`strtok` has cut up"),
        ("", "if (yyleng) goto in; while (yyleng) { in: break; }", "this jump"),
        (
            "struct s { char t[9]; } *h; char *last;",
            "last = h->t; strcpy(h->t, \"b\");",
            "written again",
        ),
        (
            "struct s { int n; } *h; int f(int *p) { *p = 5; return h->n; }",
            "f(&h->n);",
            "also use it by name",
        ),
        ("", "std::cout << yytext;", "not C"),
    ] {
        let scratch = scanner(globals, code);
        let stderr = port(&scratch).exits(1).stderr;
        assert!(
            stderr.contains(message) && stderr.contains("a.l:5:") && stderr.contains("help:"),
            "{code}\n{stderr}"
        );
        let rust = scratch.read("rust/a.l");
        for part in ["println!(\"before\")", "// C: ", "todo!(", "println!(\"after\")"] {
            assert!(rust.contains(part), "{code}\n{rust}");
        }
    }
}

#[test]
fn what_the_author_meant_is_done_and_said() {
    for (globals, code, message) in [
        ("char *last;", "last = yytext;", "pointer into `yytext`"),
        ("char *f() { char t[4] = \"ab\"; return t; }", "puts(f());", "pointer to a local array"),
        (
            "char buffer[9], *kept[1];",
            "strcpy(buffer, yytext); kept[0] = buffer;",
            "a `Buffer` in an arena",
        ),
        ("", "printf(\"%d\", 1.5);", "undefined"),
        ("", "printf(yytext);", "take a `%`"),
        ("", "int n; if (yyleng > 1) n = 1; yyless(n);", "`n` may be read before"),
        ("", "printf(\"%d\", atoi(yytext[0]));", "one character and not a string"),
        ("void main() { yylex(); }", "", "`void main`"),
        ("f() {}", "printf(\"%d\", f());", "returns no value"),
        ("void unused() { fork(); }", "", "never called"),
    ] {
        let stderr = port(&scanner(globals, code)).ok().stderr;
        assert!(stderr.contains(message), "{code}\n{stderr}");
    }
}

#[test]
fn a_member_that_the_scanner_overwrites_is_not_read() {
    let scratch = Scratch::new();
    scratch
        .write("a.y", "%union { int n; char c; }\n%token <n> ONE\n%%\ns: ONE { putchar($1); };\n");
    scratch.write("a.l", "%%\n1 { yylval.n = 1; yylval.c = '1'; return ONE; }\n");
    let stderr = port(&scratch).exits(1).stderr;
    assert!(stderr.contains("sets `yylval.c` for this token"), "{stderr}");
}

#[test]
fn a_grammar_that_may_behave_otherwise_is_warned_of() {
    for (grammar, message, warns) in [
        ("%error-verbose\n%%\ns: 'a';", "exactly the tokens", true),
        ("%error-verbose\n%define parse.lac full\n%%\ns: 'a';", "exactly the tokens", false),
        ("%%\ns: 'a' e { putchar($2); };\ne: ;", "sets no `$$`", true),
        ("%%\ns: 'a' e { putchar($2); };\ne: { $$ = 1; };", "sets no `$$`", false),
    ] {
        let scratch = Scratch::new();
        scratch.write("a.y", grammar).write("a.l", "%%\n. return *yytext;\n");
        let stderr = port(&scratch).ok().stderr;
        assert_eq!(stderr.contains(message), warns, "{grammar}\n{stderr}");
    }
}

#[test]
fn absurd_c_is_an_error_and_not_a_crash() {
    let bomb: String =
        (0..40).map(|level| format!("#define M{} M{level} + M{level}\n", level + 1)).collect();
    for (globals, code) in [
        (String::new(), format!("{}1{};", "(".repeat(5_000), ")".repeat(5_000))),
        (String::new(), format!("yyless(1{});", " + yyleng".repeat(5_000))),
        (String::new(), format!("{}{}", "{".repeat(700), "}".repeat(700))),
        (bomb, "yyless(M40);".into()),
        ("#include \"a.l\"".into(), String::new()),
        ("struct s { struct s inner; } x;".into(), String::new()),
        ("#if 1".into(), String::new()),
    ] {
        port(&scanner(&globals, &code)).exits(1);
    }
}
