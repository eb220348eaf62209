use lua::ast::{Binary, Exp, Expr, Stat};

/// With brackets around each operation.
fn shape(text: &str, expr: &Expr) -> String {
    match &expr.node {
        Exp::Unary(operator, inner) => format!("({operator:?} {})", shape(text, inner)),
        Exp::Binary(operator, pair) => {
            format!("({} {operator:?} {})", shape(text, &pair.0), shape(text, &pair.1))
        }
        _ => text[expr.span.clone()].to_owned(),
    }
}

fn errors(text: &str) -> Vec<(&str, String)> {
    let errors = lua::chunk(text).err().unwrap_or_default();
    errors.into_iter().map(|error| (&text[error.span], error.node)).collect()
}

#[test]
fn operators_bind_as_in_the_manual() {
    for (text, expected) in [
        ("a or b and c < d", "(a Or (b And (c Less d)))"),
        ("-a ^ b ^ -c", "(Minus (a Power (b Power (Minus c))))"),
        ("a .. b .. c - d - e", "(a Concatenate (b Concatenate ((c Subtract d) Subtract e)))"),
        ("not t.x:f{1}'s' == [=[]]]=]", "((Not t.x:f{1}'s') Equal [=[]]]=])"),
    ] {
        assert_eq!(shape(text, &lua::expression(text).unwrap()), expected);
    }
    assert!(matches!(lua::expression("1 ~ 2").unwrap().node, Exp::Binary(Binary::BitXor, _)));
}

#[test]
fn names_are_borrowed_and_a_bracket_goes_on_with_the_call() {
    let text = "--[[ ]=] ]] local größe";
    assert_eq!(errors(text)[0], ("öß", "stray `öß`".to_owned()));
    let text = "--[==[\n]]\n]==] local x <const> = f\n(g)()";
    let block = lua::chunk(text).unwrap();
    let [stat] = &block[..] else { panic!("{block:?}") };
    let Stat::Local(names, _) = &stat.node else { panic!("{stat:?}") };
    assert_eq!(&text[stat.span.clone()], "local x <const> = f\n(g)()");
    assert!(std::ptr::eq(names[0].0.node, &text[names[0].0.span.clone()]));
}

#[test]
fn each_syntax_error_is_reported() {
    let text = "if a print(1) end\nx = f(1, 2\ny = 3x\nwhile b do z = = 1 end\nreturn 'a";
    let found = errors(text);
    let expected = [
        ("print", "syntax error, missing 'then'"),
        ("y", "syntax error, missing ')'"),
        ("3x", "malformed numeral"),
        ("=", "syntax error, extra '='"),
        ("'a", "this string is not closed"),
    ];
    assert_eq!(found, expected.map(|(place, message)| (place, message.to_owned())));
    assert_eq!(errors(&format!("x = {}", "(".repeat(5000))).len(), 1);
}

#[test]
fn the_rules_beyond_the_grammar_are_checked() {
    for (text, place) in [
        ("while a do f(function() break end) end", Some("break")),
        ("goto a; local x; ::a:: f()", Some("a")),
        ("do goto a end local x; ::a:: ;", None),
        ("repeat goto a; local x ::a:: until x", Some("a")),
        ("do ::a:: end goto a", Some("a")),
        ("::a:: do ::a:: end", Some("a")),
        ("function f() return ... end", Some("...")),
        ("local x <close> = f(...) function g() x = 1 end", Some("x")),
        ("local x <const> = 1 for x = 1, 2 do x = 3 end", None),
        ("local x <fixed>", Some("fixed")),
        (r#"s = "\255\\q\x7f\u{7FFFFFFF}\256""#, Some(r"\2")),
    ] {
        let found = Vec::from_iter(errors(text).into_iter().map(|error| error.0));
        assert_eq!(found, Vec::from_iter(place), "{text}");
    }
}

#[test]
fn the_command_draws_errors_in_the_file() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("wrong.lua");
    std::fs::write(&path, "#!/usr/bin/lua\nx = = 1\n").unwrap();
    let command = env!("CARGO_BIN_EXE_ryacc-example-lua");
    let output = std::process::Command::new(command).arg(path).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(errors.contains("wrong.lua:2:5") && errors.contains("2 │ x = = 1"), "{errors}");
    assert_eq!(output.status.code(), Some(1));
}
