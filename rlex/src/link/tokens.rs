//! Whether a scanner returns the tokens that its grammar has.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::escape::{self, Unit};
use shared::{Diagnostic, Lint, Sources, Span};
use syntax::code::{Kind, Snippet, returns};
use syntax::yacc::SymbolKey;
use syntax::yacc::vocabulary::TokenInfo;

use super::Grammar;
use crate::read::Spec;

impl Grammar {
    /// Warns of returned tokens that the grammar lacks, and of its tokens that nothing returns.
    pub(super) fn check_tokens(&self, sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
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
        let mut warnings = Vec::new();
        let entry = spec.entry.iter().map(|code| &code.body);
        for action in entry.chain(spec.actions.iter()).chain(&spec.user_action) {
            let code = Snippet::rust(sources, *action);
            let values = returns::find(&code).into_iter().flat_map(|statement| statement.values);
            let before = returned.len();
            returned.extend(
                values.map(|(from, to)| (code.span(from, to), self.classify(&code, from, to))),
            );
            warnings.extend(self.condition_for_token(spec, &code, &returned[before..]));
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
        warnings.extend(returned.iter().filter_map(|(span, value)| self.lacking(*span, value)));
        let is_computed = returned.iter().any(|(_, value)| matches!(value, Returned::Computed));
        if !is_computed && !code.iter().any(returns::in_macro) {
            warnings.extend(self.never_returned(&returned));
        }
        warnings
    }

    /// Where a start condition and a token share a name, only `return` makes it the token, so a
    /// variable that is set to it and then returned holds the condition.
    fn condition_for_token<'a>(
        &self,
        spec: &Spec,
        code: &Snippet,
        returned: &[(Span, Returned<'a>)],
    ) -> Option<Diagnostic> {
        const MAX_ASSIGNMENTS: usize = 100;
        let name = |(_, value): &(Span, Returned<'a>)| match *value {
            Returned::Unknown(name) => Some(name),
            _ => None,
        };
        let variables: FxHashSet<&str> = returned.iter().filter_map(name).collect();
        let is_set =
            |&at: &usize| variables.contains(code.text(at)) && code.assignment(at + 1) == Some("=");
        let (at, token) = (0..code.len())
            .filter(is_set)
            .take(MAX_ASSIGNMENTS)
            .flat_map(|at| returns::values(code, at + 2))
            .filter_map(|(from, to)| Some((from, self.token(&code.sources[code.span(from, to)])?)))
            .find(|&(at, _)| spec.conditions.iter().any(|other| code.is(at, &other.name)))?;
        let message = format!("`{}` is both a token and a start condition", code.text(at));
        let warning = Diagnostic::warning(Lint::Tokens, message);
        Some(
            warning
                .label(code.at(at), "here it is the start condition")
                .help(format!("write `Token::{}`, or rename the condition", token.variant)),
        )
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
                .map_or(Returned::Literal(key), |token| Returned::Number(token.number))
        };
        match (self.token(text), code.kind(from).filter(|_| to == from + 1)) {
            (Some(token), _) => Returned::Number(token.number),
            (_, Some(Kind::Word)) => Returned::Unknown(text),
            (_, Some(Kind::Number)) => text.parse().map_or(Returned::Computed, Returned::Number),
            (_, Some(Kind::Char)) => character(text).map_or(Returned::Computed, number),
            (_, Some(Kind::Str)) => {
                Returned::Literal(SymbolKey::Alias(text.trim_matches('"').into()))
            }
            _ if text.starts_with("yytext[") => Returned::AnyByte,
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
            Returned::Unknown("EOF") => Some(warning("EOF").help(
                "`yyterminate()` ends the input; for a token of your own, declare `%token EOF` there",
            )),
            Returned::Unknown(name) => {
                let warning = warning(name)
                    .suggest(name, self.tokens.iter().filter_map(|token| token.name.as_deref()));
                Some(if warning.notes.is_empty() {
                    warning.help(format!("declare it there with `%token {name}`"))
                } else {
                    warning
                })
            }
            Returned::Literal(key @ SymbolKey::Alias(_)) => Some(warning(&key.to_string())),
            Returned::Literal(key) => Some(warning(&key.to_string()).note(is_error)),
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
        let any_byte =
            any_character || returned.iter().any(|(_, value)| matches!(value, Returned::AnyByte));
        let is_covered = |token: &TokenInfo| match token.key {
            _ if numbers.contains(&token.number) => true,
            SymbolKey::Char(_) => any_character,
            _ => any_byte && token.number < 256,
        };
        let own = self.tokens.iter().skip(3).filter(|token| token.used && !is_covered(token));
        let warning = |token: &TokenInfo| {
            let key = &token.key;
            let warning =
                Diagnostic::warning(Lint::Tokens, format!("no rule of the scanner returns {key}"))
                    .label(token.span, "the grammar uses it");
            match key {
                SymbolKey::Char(c) => warning.help(format!(
                    "`yytext[0]` is only its first byte; write `\"{c}\" return {key};`"
                )),
                SymbolKey::Alias(text) if text.len() == 1 => warning.help(format!(
                    "the character is '{text}', in single quotes; {key} is another token"
                )),
                SymbolKey::Alias(_) => warning.help(format!("an action can `return {key};`")),
                _ => warning,
            }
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
    /// A character or a string that the grammar lacks.
    Literal(SymbolKey),
    /// A name that is not a token's.
    Unknown(&'a str),
    /// Something like `yytext[0]`.
    AnyByte,
    /// Anything else that is made from `yytext`.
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
