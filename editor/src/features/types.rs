//! The types of values as a grammar declares them, in Rust or in C, whatever errors it has.

use shared::Sources;
use syntax::code::{self, Language};
use syntax::yacc::{Builtin, Callee, Term, Word};

use crate::index::{Grammar, Slot};

/// The type that a tag stands for.
fn of_tag(grammar: &Grammar, tag: &str) -> String {
    let member = grammar.members.iter().find(|(name, _)| name == tag);
    member.map_or(tag, |(_, ty)| ty).to_owned()
}

/// None if the symbol has no value.
pub fn of_symbol(grammar: &Grammar, name: &str) -> Option<String> {
    let own = |name: &str| {
        let rule = grammar.spec.definitions.iter().find(|it| it.rule.head.key.to_string() == name);
        rule?.rule.tag.as_ref()
    };
    let tag = grammar.symbol(name).and_then(|symbol| symbol.tag.as_ref()).or_else(|| own(name));
    tag.map(|tag| of_tag(grammar, &tag.text)).or_else(|| untagged(grammar))
}

fn untagged(grammar: &Grammar) -> Option<String> {
    let has_tags = grammar.symbols.all.iter().any(|symbol| symbol.tag.is_some());
    match grammar.spec.define("api.value.type").flatten() {
        Some(Word { text, .. }) if !["union", "union-directive", "variant"].contains(&&**text) => {
            Some(text.clone())
        }
        _ if has_tags || grammar.spec.unions().next().is_some() => None,
        _ => Some(if grammar.language == Language::C { "YYSTYPE" } else { "i32" }.to_owned()),
    }
}

pub fn of_slot(sources: &Sources, grammar: &Grammar, slot: &Slot) -> Option<String> {
    match (slot.tag, grammar.shorthand(slot.span), &slot.name) {
        (Some(tag), ..) => Some(of_tag(grammar, &code::one_line(sources, tag))),
        (_, Some(term), _) => of_term(sources, grammar, term),
        (.., Some(name)) => of_symbol(grammar, &name.text),
        _ => untagged(grammar),
    }
}

/// A parameter stands for its type, as it does in a tag.
fn of_term(sources: &Sources, grammar: &Grammar, term: &Term) -> Option<String> {
    /// A parameter that is used twice doubles a type at each level.
    const MAX_LENGTH: usize = 2000;
    let call = match term {
        Term::Symbol(symbol) => return of_symbol(grammar, &symbol.key.to_string()),
        Term::Parameter(_, name) => return Some(name.text.clone()),
        Term::Call(call) => call,
    };
    let own = |argument: &Term| of_term(sources, grammar, argument);
    let or_unit = |argument: &Term| own(argument).unwrap_or("()".to_owned());
    match call.callee? {
        Callee::Builtin(builtin) => {
            let item = &call.arguments[builtin.item()];
            match builtin {
                Builtin::Option | Builtin::InlineOption => {
                    Some(format!("Option<{}>", or_unit(item)))
                }
                Builtin::Preceded | Builtin::Terminated | Builtin::Delimited => own(item),
                _ => Some(format!("Vec<{}>", or_unit(item))),
            }
        }
        Callee::Defined(index) => {
            let definition = &grammar.spec.definitions[index];
            let Some(tag) = &definition.rule.tag else {
                return of_symbol(grammar, &call.name.text);
            };
            let types = Vec::from_iter(call.arguments.iter().map(or_unit));
            let given = |name: &str| {
                Some(&*types[definition.parameters.iter().position(|it| it.text == name)?])
            };
            let ty = of_tag(grammar, &code::one_line_with(sources, tag.span, given));
            Some(if ty.len() > MAX_LENGTH { "…".to_owned() } else { ty })
        }
    }
}
