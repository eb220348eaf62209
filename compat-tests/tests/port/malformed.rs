//! C that no compiler would take is refused at its place, and never brings the translator down.

use compat_tests::Scratch;

use super::port;

#[test]
fn a_broken_action_becomes_a_todo() {
    for action in ["puts(\"a\"); puts(\"b\"); £", "£ puts(\"a\");"] {
        let scratch = Scratch::new();
        scratch.write("a.l", format!("%%\n.  {action}\n"));
        let stderr = port(&scratch).exits(1).stderr;
        assert!(stderr.contains("a.l:2:"), "{action}\n{stderr}");
        assert!(scratch.read("rust/a.l").contains("todo!("), "{action}");
    }
}

/// `inner` within forty levels of `level`, in which `@` stands for the level below.
fn nested(level: &str, inner: &str) -> String {
    (0..40).fold(inner.to_owned(), |inner, _| level.replace('@', &inner))
}

/// Forty lines, in which `@` is the line's number and `!` the next.
fn chained(line: &str) -> String {
    (0..40).map(|n| line.replace('@', &n.to_string()).replace('!', &(n + 1).to_string())).collect()
}

#[test]
fn code_that_doubles_at_every_level_is_refused_or_folded() {
    let port_of = |globals: &str, action: &str| {
        let scratch = Scratch::new();
        scratch.write("a.l", format!("%{{\n{globals}\n%}}\n%%\n. {{ {action} }}\n"));
        (port(&scratch), scratch)
    };
    for (globals, action, message) in [
        (
            format!("struct s0 {{ int a; }};\n{}", chained("struct s! { struct s@ a, b; };\n")),
            "printf(\"%d\", (int) sizeof (struct s40));".to_owned(),
            "too many parts",
        ),
        (
            format!("typedef int f0;\n{}", chained("typedef f@ (*f!)(f@, f@);\n")),
            ";".to_owned(),
            "too many parts",
        ),
        (
            "int n;".to_owned(),
            nested("switch (n) { case 1: n++; case 2: @ }", "n++;"),
            "fall through",
        ),
        (
            "char s[9];".to_owned(),
            format!("char *p = s; p++; p = {};", nested("strchr(@, 1)", "p")),
            "nested too deeply",
        ),
        (
            "int a, b; int f(int *p, int n) { return *p = n; }".to_owned(),
            nested("f(a ? &a : &b, @)", "1") + ";",
            "too large to repeat",
        ),
        (
            "struct s { int a, b; } v, *w; int *p;".to_owned(),
            format!("p = &v.a; p = &w->b; {};", nested("*p = @", "1")),
            "too large to repeat",
        ),
    ] {
        let stderr = port_of(&globals, &action).0.exits(1).stderr;
        assert!(stderr.contains(message) && stderr.contains("a.l:"), "{globals}\n{stderr}");
    }
    let constants = format!("#define A0 5\n{}int a[A40];", chained("#define A! (A@ | A@)\n"));
    let (outcome, scratch) = port_of(&constants, "a[0] = sizeof a;");
    outcome.ok();
    assert!(scratch.read("rust/a.l").contains("= 20"), "{}", scratch.read("rust/a.l"));
}

#[test]
fn a_tag_may_start_and_end_outside_ascii() {
    let scratch = Scratch::new();
    scratch.write("a.y", "%union { int n; }\n%token <ÒÒ> N\n%%\ntop : N { $<n>$ = $1; } ;\n");
    assert!(port(&scratch).exits(1).stderr.contains("`$1` has no type"));
}
