//! `%grammar`: what a scanner knows of its grammar, and whether the two agree about tokens.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::code::{Kind, Snippet};
use shared::escape::{self, Unit};
use shared::yacc::symbols::Symbols;
use shared::yacc::vocabulary::{self, ErrorHook, Params, TokenInfo};
use shared::yacc::{self, SymbolKey};
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span};

use crate::read::Spec;
use crate::returns;

pub struct Grammar {
    pub tokens: Vec<TokenInfo>,
    pub params: Params,
    pub error_hook: Option<ErrorHook>,
    /// Whether its code may leave a prompt in the buffer of standard output.
    pub prints: bool,
    /// Its prologues and epilogue, which the scanner can see.
    items: Vec<Span>,
    by_name: FxHashMap<String, usize>,
}

impl Grammar {
    /// Reports the grammar's errors, and leaves its warnings to ryacc.
    pub fn read(sources: &Sources, file: Span, diagnostics: &mut Diagnostics) -> Option<Grammar> {
        let mut found = Diagnostics::new();
        let spec = yacc::read(sources, file, &mut found);
        let grammar = (!found.has_errors()).then(|| {
            let tokens = vocabulary::tokens(&spec, &Symbols::of(&spec, &mut found));
            let params = Params::of(sources, &spec, &mut found);
            let prefix = spec.define("api.prefix").flatten().map(|prefix| prefix.text.as_str());
            let error_hook = ErrorHook::of(sources, &spec, prefix, &params);
            let names = tokens.iter().enumerate().flat_map(|(at, token)| {
                token.name.iter().chain([&token.variant]).map(move |name| (name.clone(), at))
            });
            let prints = spec.code().any(|code| Snippet::rust(sources, code).mentions("print"));
            Grammar {
                prints,
                by_name: names.collect(),
                tokens,
                params,
                error_hook,
                items: spec.items().collect(),
            }
        });
        let is_sound = !found.has_errors();
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
        grammar.filter(|_| is_sound)
    }

    /// The token that `name` means. It may be spelt as in the grammar, or as in Rust.
    pub fn token(&self, name: &str) -> Option<&TokenInfo> {
        self.by_name.get(name).map(|&at| &self.tokens[at])
    }

    /// Warns of returned tokens that the grammar lacks, and of its tokens that nothing returns.
    pub fn check(&self, sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
        let code: Vec<Snippet> = spec
            .code()
            .chain(self.items.iter().copied())
            .map(|span| Snippet::rust(sources, span))
            .collect();
        let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
        code.iter()
            .flat_map(|code| (0..code.len()).map(|at| code.text(at)))
            .for_each(|word| *mentions.entry(word).or_default() += 1);

        let mut returned: Vec<(Span, Returned)> = Vec::new();
        for action in spec.actions.iter().chain(&spec.user_action) {
            let code = Snippet::rust(sources, *action);
            let values = returns::find(&code).into_iter().flat_map(|statement| statement.values);
            returned.extend(
                values.map(|(from, to)| (code.span(from, to), self.classify(&code, from, to))),
            );
        }
        // A name that is mentioned other than by `return` may be the spec's own variable or constant.
        for (_, value) in &returned {
            if let Returned::Unknown(name) = value {
                mentions.entry(name).and_modify(|count| *count -= 1);
            }
        }
        for (_, value) in &mut returned {
            if matches!(value, Returned::Unknown(name) if mentions[name] > 0) {
                *value = Returned::Computed;
            }
        }
        let mut warnings: Vec<Diagnostic> =
            returned.iter().filter_map(|(span, value)| self.lacking(*span, value)).collect();
        if !returned.iter().any(|(_, value)| matches!(value, Returned::Computed)) {
            warnings.extend(self.never_returned(&returned));
        }
        warnings
    }

    fn classify<'a>(&self, code: &Snippet<'a>, from: usize, to: usize) -> Returned<'a> {
        let from = if code.is(from, "Token") && code.joined(from + 1, "::") && to == from + 4 {
            from + 3
        } else {
            from
        };
        let text = &code.sources[code.span(from, to)];
        let number = |key: SymbolKey| {
            self.tokens
                .iter()
                .find(|token| token.key == key)
                .map_or(Returned::Character(key), |token| Returned::Number(token.number))
        };
        match (self.token(text), code.kind(from).filter(|_| to == from + 1)) {
            (Some(token), _) => Returned::Number(token.number),
            (_, Some(Kind::Word)) => Returned::Unknown(text),
            (_, Some(Kind::Number)) => text.parse().map_or(Returned::Computed, Returned::Number),
            (_, Some(Kind::Char)) => character(text).map_or(Returned::Computed, number),
            _ if text.starts_with("yytext") => Returned::AnyCharacter,
            _ => Returned::Computed,
        }
    }

    fn lacking(&self, span: Span, value: &Returned) -> Option<Diagnostic> {
        let warning = |name: &str| {
            Diagnostic::warning(Lint::Tokens, format!("the grammar has no token {name}")).at(span)
        };
        let is_error = "the parser will take it for a syntax error";
        match value {
            Returned::Unknown(name) => {
                let warning = warning(name)
                    .suggest(name, self.tokens.iter().filter_map(|token| token.name.as_deref()));
                Some(if warning.notes.is_empty() {
                    warning.help(format!("declare it there with `%token {name}`"))
                } else {
                    warning
                })
            }
            Returned::Character(key) => Some(warning(&key.to_string()).note(is_error)),
            Returned::Number(number) if self.tokens.iter().all(|token| token.number != *number) => {
                Some(warning(&number.to_string()).note(is_error))
            }
            _ => None,
        }
    }

    fn never_returned(&self, returned: &[(Span, Returned)]) -> Vec<Diagnostic> {
        let numbers: FxHashSet<i32> = returned
            .iter()
            .filter_map(
                |(_, value)| {
                    if let Returned::Number(number) = value { Some(*number) } else { None }
                },
            )
            .collect();
        let any_character =
            returned.iter().any(|(_, value)| matches!(value, Returned::AnyCharacter));
        let is_covered = |token: &TokenInfo| {
            numbers.contains(&token.number)
                || (any_character
                    && (token.number < 256 || matches!(token.key, SymbolKey::Char(_))))
        };
        let own = self.tokens.iter().skip(3).filter(|token| token.used && !is_covered(token));
        let warning = |token: &TokenInfo| {
            Diagnostic::warning(
                Lint::Tokens,
                format!("no rule of the scanner returns {}", token.key),
            )
            .label(token.span, "the grammar uses it")
        };
        own.map(warning).collect()
    }
}

/// Warns if a scanner without a grammar returns a name that only a grammar could define.
pub fn missing(sources: &Sources, spec: &Spec) -> Option<Diagnostic> {
    let items: Vec<Snippet> = spec.items().map(|span| Snippet::rust(sources, span)).collect();
    let brings_names = |code: &Snippet| {
        code.level(0).any(|at| code.is(at, "!")) || (0..code.len()).any(|at| code.joined(at, "::*"))
    };
    let returned_name = |&action: &Span| {
        let code = Snippet::rust(sources, action);
        let mut values = returns::find(&code).into_iter().flat_map(|statement| statement.values);
        let is_name = |&(from, to): &(usize, usize)| {
            to == from + 1 && code.text(from).starts_with(char::is_uppercase)
        };
        values.find(is_name).map(|(from, _)| code.at(from))
    };
    let span = spec.actions.iter().find_map(returned_name)?;
    let name = &sources[span];
    let is_declared =
        |code: Snippet| (0..code.len()).any(|at| code.is(at, name) && code.before(at) != "return");
    let is_known = name.starts_with("YY")
        || spec.conditions.iter().any(|condition| condition.name == name)
        || items.iter().any(brings_names)
        || spec.code().any(|code| is_declared(Snippet::rust(sources, code)));
    let help = "if it is a token, name its grammar before the first `%%`: `%grammar \"calc.y\"`";
    let warning = Diagnostic::warning(Lint::Tokens, format!("nothing here defines `{name}`"));
    (!is_known).then(|| warning.at(span).help(help))
}

/// What a `return` gives, as far as can be told without compiling it.
enum Returned<'a> {
    Number(i32),
    /// A character that the grammar lacks.
    Character(SymbolKey),
    /// A name that is not a token's.
    Unknown(&'a str),
    /// Something like `yytext[0]`.
    AnyCharacter,
    Computed,
}

fn character(literal: &str) -> Option<SymbolKey> {
    let inside = literal.trim_start_matches('b').strip_prefix('\'')?;
    let unit = match inside.strip_prefix('\\') {
        Some(escaped) => escape::read(escaped).ok()??.0,
        None => Unit::Char(inside.chars().next()?),
    };
    Some(SymbolKey::from(unit)).filter(|key| *key != SymbolKey::Byte(0))
}
