//! Whether a scanner returns the tokens that its grammar has.

use rustc_hash::FxHashSet;
use shared::escape::{self, Unit};
use shared::{Diagnostic, Edit, IdVec, Lint, Sources, Span};
use syntax::code::summary::{Leaf, Shape};
use syntax::code::words::Classic;
use syntax::code::{Kind, Snippet, Summary};
use syntax::yacc::SymbolKey;
use syntax::yacc::vocabulary::TokenInfo;

use super::Grammar;
use crate::analysis::Analysis;
use crate::code::Code;
use crate::read::Spec;

impl Grammar {
    /// Warns of returned tokens that the grammar lacks, and of its tokens that nothing returns.
    pub(super) fn check_tokens(&self, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
        let (spec, code) = (analysis.rules.spec, &analysis.code);
        let items = spec.items().chain(self.items.iter().copied());
        let items: Vec<Snippet> = items.map(|span| Snippet::rust(sources, span)).collect();
        // An enum's variants come in by `use`, and a macro can declare anything that it is given.
        let mut own: FxHashSet<&str> = items.iter().flat_map(Snippet::words).collect();
        own.extend(code.statements().flat_map(|action| &action.bound).map(|&name| &sources[name]));
        own.extend(code.params.iter().map(|param| param.name.as_str()));
        own.extend(spec.conditions.iter().map(|condition| condition.name.as_str()));

        let classify = |leaf: &Leaf| match self.classify(sources, leaf) {
            Returned::Unknown(name) if own.contains(name) => (leaf.span, Returned::Computed),
            value => (leaf.span, value),
        };
        let returned: Vec<_> = code.statements().flat_map(Summary::leaves).map(classify).collect();
        let confused = |action| self.condition_for_token(sources, spec, action);
        let mut warnings: Vec<Diagnostic> = code.statements().filter_map(confused).collect();
        warnings.extend(returned.iter().filter_map(|(span, value)| self.lacking(*span, value)));
        let is_computed = returned.iter().any(|(_, value)| matches!(value, Returned::Computed));
        let has_macro = self.returns_in_macro || code.all().any(|code| code.returns_in_macro);
        if !is_computed && !has_macro {
            warnings.extend(self.never_returned(analysis, &returned));
        }
        warnings
    }

    /// Where a start condition and a token share a name, only `return` makes it the token, so a
    /// variable that is set to it and then returned holds the condition.
    fn condition_for_token(
        &self,
        sources: &Sources,
        spec: &Spec,
        action: &Summary,
    ) -> Option<Diagnostic> {
        let returned: FxHashSet<&str> = action.leaves().map(|leaf| &sources[leaf.span]).collect();
        let stored =
            action.stored.iter().filter(|(variable, _)| returned.contains(&sources[*variable]));
        let (span, token) = stored
            .filter(|(_, value)| spec.conditions.iter().any(|other| other.name == sources[*value]))
            .find_map(|&(_, value)| Some((value, self.token(&sources[value])?)))?;
        let message = format!("`{}` is both a token and a start condition", &sources[span]);
        let variant = format!("Token::{}", token.variant);
        Some(
            Diagnostic::warning(Lint::Tokens, message)
                .label(span, "here it is the start condition")
                .help(format!("write `{variant}`, or rename the condition"))
                .replace(span, &variant),
        )
    }

    fn classify<'a>(&self, sources: &'a Sources, leaf: &Leaf) -> Returned<'a> {
        let text = &sources[leaf.core];
        let number = |key: SymbolKey| {
            let token = self.tokens.iter().find(|token| token.key == key);
            token.map_or(Returned::Literal(key), |token| Returned::Number(token.number))
        };
        match (self.token(text), leaf.shape) {
            (Some(token), _) => Returned::Number(token.number),
            (_, Shape::Name) => Returned::Unknown(text),
            (_, Shape::Literal(Kind::Number)) => {
                text.parse().map_or(Returned::Computed, Returned::Number)
            }
            (_, Shape::Literal(Kind::Char)) => character(text).map_or(Returned::Computed, number),
            (_, Shape::Literal(Kind::Str)) => {
                Returned::Literal(SymbolKey::Alias(text.trim_matches('"').into()))
            }
            (_, Shape::FirstByte | Shape::FirstCharacter | Shape::Byte | Shape::Text) => {
                Returned::OfText
            }
            (_, Shape::Literal(_) | Shape::Computed) => Returned::Computed,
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
                    let line = format!("%token {name}");
                    let edit = self.declarations_end.map(|at| Edit::insert(at, format!("{line}\n")));
                    let help = format!("declare it there with `{line}`");
                    warning.help(help).fix(format!("add `{line}` to the grammar"), edit)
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

    fn never_returned(
        &self,
        analysis: &Analysis,
        returned: &[(Span, Returned)],
    ) -> Vec<Diagnostic> {
        let numbers: FxHashSet<i32> = returned
            .iter()
            .filter_map(
                |(_, value)| {
                    if let Returned::Number(number) = value { Some(*number) } else { None }
                },
            )
            .collect();
        let is_covered = |token: &TokenInfo| {
            numbers.contains(&token.number)
                || match token.key {
                    SymbolKey::Char(c) => gives(analysis, c.to_string().as_bytes()),
                    _ => u8::try_from(token.number).is_ok_and(|byte| gives(analysis, &[byte])),
                }
        };
        let gives_first = |leaf: &Leaf| leaf.shape == Shape::FirstByte;
        let first_byte =
            analysis.code.statements().flat_map(Summary::leaves).find(|it| gives_first(it));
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
                SymbolKey::Byte(_) => first_byte.iter().fold(warning, |warning, leaf| {
                    warning.see(leaf.span, "no text that gets here starts with it")
                }),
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

/// Whether some action can return the character that is spelt `bytes` by taking it from its text.
fn gives(Analysis { code, rules, automaton }: &Analysis, bytes: &[u8]) -> bool {
    let gives_first = |action: &Summary| {
        action.leaves().any(|leaf| match leaf.shape {
            Shape::FirstByte => bytes.len() == 1,
            shape => shape == Shape::FirstCharacter,
        })
    };
    let gives_any =
        |leaf: &Leaf| leaf.shape == Shape::Text || (leaf.shape == Shape::Byte && bytes.len() == 1);
    // After `yymore`, the text starts with that of an earlier match.
    let is_any_rules = code.user_action.iter().any(gives_first)
        || (code.spells(Classic::More) && code.actions.iter().any(gives_first));
    if is_any_rules || code.statements().flat_map(Summary::leaves).any(gives_any) {
        return true;
    }
    let by_action: IdVec<_, bool> = code.actions.iter().map(gives_first).collect();
    let (dfa, spec) = (&automaton.dfa, rules.spec);
    let starts = dfa.starts[..automaton.token_starts].iter().map(|&start| dfa.run(start, bytes));
    let onward = dfa.breadth_first(&Vec::from_iter(starts), &Vec::from_iter(0..=u8::MAX));
    let mut winners = onward.iter().flat_map(|&(state, _)| &dfa.accepts[state]);
    winners.any(|&rule| rule != spec.default_rule() && by_action[spec.rules[rule].action])
}

/// Warns if a scanner without a grammar returns a name that only a grammar could define.
pub fn missing(sources: &Sources, spec: &Spec, code: &Code) -> Option<Diagnostic> {
    let is_bare = |leaf: &&Leaf| leaf.shape == Shape::Name && leaf.core == leaf.span;
    let mut names = code.actions.iter().flat_map(Summary::leaves).filter(is_bare);
    let span = names.find(|leaf| sources[leaf.span].starts_with(char::is_uppercase))?.span;
    let name = &sources[span];
    let is_known = name.starts_with("YY")
        || spec.conditions.iter().any(|condition| condition.name == name)
        || code.scope.may_declare(name)
        || code.statements().any(|code| Snippet::rust(sources, code.code).mentions("use"));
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
    OfText,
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
