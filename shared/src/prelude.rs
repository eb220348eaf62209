//! Keeps generated code working where a spec hides the prelude, as `use Value::*` can.

const VARIANTS: [(&str, &str); 4] = [
    ("None", "::std::option::Option::"),
    ("Some(", "::std::option::Option::"),
    ("Ok(", "::std::result::Result::"),
    ("Err(", "::std::result::Result::"),
];

/// Appends one line of a generator's own code, with the full path before each of those variants.
pub fn qualify(line: &str, out: &mut String) {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut rest, mut is_free) = (line, true);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '/' if rest.starts_with("//") => rest.len(),
            '"' => string_length(rest),
            '\'' if rest.starts_with("'\"'") => 3,
            _ if is_name(first) => rest.find(|c| !is_name(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let is_next =
            |name: &str| rest.starts_with(name) && name.trim_end_matches('(').len() == length;
        out.extend(VARIANTS.iter().find(|(name, _)| is_free && is_next(name)).map(|it| it.1));
        out.push_str(&rest[..length]);
        (rest, is_free) = (&rest[length..], !matches!(first, '.' | ':' | '<'));
    }
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let closes = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && c == '\\';
        !was_escaped && c == '"'
    };
    text.find(closes).map_or(text.len(), |at| at + 1)
}

#[test]
fn only_free_variants_are_qualified() {
    let untouched = r#"f('"', "\"None", Token::None, yylval.None, Nonet, Result<T, Err>) // None"#;
    let mut out = String::new();
    qualify(&format!("Ok(None); {untouched}"), &mut out);
    assert_eq!(out, format!("::std::result::Result::Ok(::std::option::Option::None); {untouched}"));
}
