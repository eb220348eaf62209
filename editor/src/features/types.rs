//! The types of values as a grammar declares them, in Rust or in C, whatever errors it has.

use shared::Sources;
use syntax::code::{self, Language};
use syntax::yacc::Word;

use crate::index::{Grammar, Slot, Space};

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
    match (&slot.name, slot.tag) {
        (_, Some(tag)) => Some(of_tag(grammar, &code::one_line(sources, tag))),
        (None, None) => untagged(grammar),
        (Some(name), None) if slot.is_plain && name.space == Space::Symbol => {
            of_symbol(grammar, &name.text)
        }
        (Some(_), None) => None,
    }
}
