//! The directives of a `.y` file, in their present and their older spellings.

use shared::{Diagnostic, Span};

use super::{Associativity, ParamScope, Role};

/// What a declaration takes, and what it means.
#[derive(Clone, Copy)]
pub enum Form {
    Symbols(Role),
    Code,
    Union,
    Start,
    Expect {
        reduce_reduce: bool,
    },
    Define,
    /// Means `%define` of this variable, with this value or else with its argument.
    Defines(&'static str, Option<&'static str>),
    Param(ParamScope),
    InitialAction,
    Printer,
    Destructor,
    /// Has no argument, or a string.
    Other(&'static str),
}

const DIRECTIVES: &[(&str, Form)] = &[
    ("token", Form::Symbols(Role::Token)),
    ("term", Form::Symbols(Role::Token)),
    ("0", Form::Symbols(Role::Token)),
    ("nterm", Form::Symbols(Role::Nonterminal)),
    ("type", Form::Symbols(Role::Type)),
    ("left", Form::Symbols(Role::Precedence(Associativity::Left))),
    ("<", Form::Symbols(Role::Precedence(Associativity::Left))),
    ("right", Form::Symbols(Role::Precedence(Associativity::Right))),
    (">", Form::Symbols(Role::Precedence(Associativity::Right))),
    ("nonassoc", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("binary", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("2", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("precedence", Form::Symbols(Role::Precedence(Associativity::Unspecified))),
    ("code", Form::Code),
    ("union", Form::Union),
    ("start", Form::Start),
    ("expect", Form::Expect { reduce_reduce: false }),
    ("expect-rr", Form::Expect { reduce_reduce: true }),
    ("define", Form::Define),
    ("debug", Form::Defines("parse.trace", Some("true"))),
    ("error-verbose", Form::Defines("parse.error", Some("verbose"))),
    ("locations", Form::Defines("locations", Some("true"))),
    ("pure-parser", Form::Defines("api.pure", Some("true"))),
    ("name-prefix", Form::Defines("api.prefix", None)),
    ("param", Form::Param(ParamScope::Both)),
    ("parse-param", Form::Param(ParamScope::Parser)),
    ("lex-param", Form::Param(ParamScope::Scanner)),
    ("initial-action", Form::InitialAction),
    ("printer", Form::Printer),
    ("destructor", Form::Destructor),
    ("default-prec", Form::Other("default-prec")),
    ("no-default-prec", Form::Other("no-default-prec")),
    ("defines", Form::Other("header")),
    ("header", Form::Other("header")),
    ("file-prefix", Form::Other("file-prefix")),
    ("fixed-output-files", Form::Other("yacc")),
    ("yacc", Form::Other("yacc")),
    ("glr-parser", Form::Other("glr-parser")),
    ("nondeterministic-parser", Form::Other("glr-parser")),
    ("ident", Form::Other("ident")),
    ("language", Form::Other("language")),
    ("no-lines", Form::Other("no-lines")),
    ("output", Form::Other("output")),
    ("require", Form::Other("require")),
    ("skeleton", Form::Other("skeleton")),
    ("token-table", Form::Other("token-table")),
    ("verbose", Form::Other("verbose")),
];

/// A directive without its `%`, and with `-` for `_`.
pub fn name(directive: &str) -> String {
    directive[1..].replace('_', "-")
}

/// Whether the directive starts a `%rule`, or is meant to.
pub fn defines_rule(name: &str) -> bool {
    matches!(name, "rule" | "inline")
}

fn names() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|&(name, _)| name).chain(["rule"])
}

pub fn form(name: &str) -> Option<Form> {
    DIRECTIVES.iter().find(|(known, _)| *known == name).map(|&(_, form)| form)
}

/// A directive inside an alternative.
#[derive(Clone, Copy)]
pub enum Modifier {
    Prec,
    Empty,
    Expect { reduce_reduce: bool },
    Dprec,
    Merge,
    Predicate,
}

pub fn modifier(name: &str) -> Option<Modifier> {
    Some(match name {
        "prec" | "=" => Modifier::Prec,
        "empty" => Modifier::Empty,
        "expect" | "expect-rr" => Modifier::Expect { reduce_reduce: name == "expect-rr" },
        "dprec" => Modifier::Dprec,
        "merge" => Modifier::Merge,
        "?" => Modifier::Predicate,
        _ => return None,
    })
}

pub fn unknown(name: &str, span: Span) -> Diagnostic {
    let error = |message: String| Diagnostic::error(message).at(span);
    match name {
        "prec" | "empty" | "dprec" | "merge" => error(format!("`%{name}` belongs inside a rule")),
        "option" | "x" | "s" | "grammar" => {
            error(format!("`%{name}` belongs in a scanner, which rlex reads"))
        }
        _ => {
            let known: Vec<String> = names().map(|name| format!("%{name}")).collect();
            error(format!("unknown directive `%{name}`"))
                .suggest(&format!("%{name}"), known.iter().map(String::as_str))
        }
    }
}
