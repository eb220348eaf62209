//! Habits from C in the actions of a Rust spec, and words that cannot work where they stand.

use shared::{Diagnostic, Lint, Sources};

use super::Summary;
use super::summary::{Role, Setting};
use super::words::Effect;

/// What Rust has for a function of C's library.
pub fn instead_of(function: &str) -> Option<&'static str> {
    Some(match function {
        "atoi" | "atol" | "atoll" | "atof" | "strtod" | "sscanf" => {
            "write `yytext.parse().unwrap()` for the number that a token spells"
        }
        "strtol" | "strtoul" | "strtoll" => {
            "write `yytext.parse().unwrap()`, or `i64::from_str_radix(yystr, 16).unwrap()`"
        }
        "strdup" | "strndup" | "strcpy" | "strncpy" => "write `yytext.to_string()` for a copy",
        "strcat" | "strncat" => "write `text.push_str(yystr)`",
        "strcmp" | "strncmp" => "compare with `==`, as in `yytext == \"end\"`",
        "strlen" => "write `yyleng`, or `text.len()`",
        "printf" | "puts" | "putchar" => "write `print!(\"{}\", value)` or `println!`",
        "fprintf" | "fputs" => "write `eprintln!(\"{}\", value)`, or `writeln!(file, ...)`",
        "sprintf" | "snprintf" => "write `format!(\"{}\", value)`",
        "malloc" | "calloc" | "free" => "write `Box::new(value)`; Rust frees it by itself",
        "exit" => "write `std::process::exit`",
        "pow" | "sqrt" | "fabs" | "fmod" => {
            "these are methods, as in `$1.powf($3)` and `$1.sqrt()`"
        }
        "toupper" | "tolower" => "these are methods, as in `yytext[0].to_ascii_uppercase()`",
        _ => return None,
    })
}

/// Each call of C's library. These are warnings, since the code around an `include!` may define any
/// name; `may_be_declared` knows the rest.
pub fn c_calls<'a>(
    sources: &'a Sources,
    action: &'a Summary,
    may_be_declared: impl Fn(&str) -> bool + 'a,
) -> impl Iterator<Item = Diagnostic> + 'a {
    let calls = action.names.iter().filter(|name| name.setting <= Setting::Closure);
    calls.filter_map(move |name| {
        let (Role::Called(call), text) = (name.role, &sources[name.span]) else { return None };
        let instead = instead_of(text).filter(|_| !may_be_declared(text))?;
        let message = format!("`{text}` is C, and the actions of this spec are Rust");
        let warning = Diagnostic::warning(Lint::Other, message).at(name.span).help(instead);
        Some(match (text, &sources[call.arguments]) {
            ("atoi" | "atol" | "atoll" | "atof", "yytext") => {
                warning.replace(call.whole, "yytext.parse().unwrap()")
            }
            ("strdup", "yytext") => warning.replace(call.whole, "yytext.to_string()"),
            _ => warning,
        })
    })
}

/// Each word that is to leave the action, and would leave only a closure.
pub fn trapped_words(action: &Summary) -> impl Iterator<Item = Diagnostic> {
    let words = action.words().filter(|(_, name)| name.setting == Setting::Closure);
    words.filter(|(word, _)| word.effect == Effect::Leaves).map(|(word, name)| {
        Diagnostic::error(format!("`{}` cannot leave the action from inside a closure", word.name))
            .at(name.span)
            .help(format!("use `match`, or `let Some(value) = ... else {{ {} }};`", word.name))
    })
}
