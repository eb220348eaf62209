//! Grammars for tests, from text or at random.

use grammar::automaton::Method;
use grammar::model::{Grammar, SymbolId, useless};
use grammar::read;
use grammar::tables::{DefaultReductions, Lr};
use shared::{Diagnostics, Sources};

/// Nothing if the grammar has errors or no sentence.
pub fn try_read(text: &[u8]) -> Option<Grammar> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.y", text).ok()?;
    let yacc = read::yacc(&sources, file, &[], &mut diagnostics)?;
    useless::remove(&yacc.grammar, &mut diagnostics).filter(|_| !diagnostics.has_errors())
}

pub fn read(text: &str) -> Grammar {
    try_read(text.as_bytes()).expect("the grammar is sound")
}

pub fn tables(grammar: &Grammar, method: Method) -> Lr {
    Lr::build(grammar, method, DefaultReductions::Consistent).expect("the grammar is small")
}

/// The symbols with these names, where a character needs no quotes.
pub fn symbols(grammar: &Grammar, names: &str) -> Vec<SymbolId> {
    let find = |name: &str| {
        let is_named = |&id: &SymbolId| grammar.name(id).trim_matches('\'') == name;
        grammar.symbols.ids().find(is_named).unwrap_or_else(|| panic!("no symbol {name}"))
    };
    names.split_whitespace().map(find).collect()
}

/// A small grammar. Most have conflicts, and two in three have precedence. None has a useless
/// rule: with those, bison 3.8.2 can lose canonical LR(1) lookaheads.
pub fn random(seed: u64) -> (String, Grammar) {
    let mut rng = fastrand::Rng::with_seed(seed);
    loop {
        let tokens = &["'a'", "'b'", "'c'", "'d'", "'e'"][..rng.usize(2..=5)];
        let heads = &["s", "t", "u", "v", "w", "x"][..rng.usize(2..=6)];
        let mut text = String::new();
        let ranked = rng.u8(..3) > 0;
        for token in tokens.iter().filter(|_| ranked) {
            let kinds = ["left", "left", "right", "nonassoc", "precedence", "token"];
            text += &format!("%{} {token}\n", kinds[rng.usize(..kinds.len())]);
        }
        text += "%%\n";
        for head in heads {
            for _ in 0..rng.usize(1..=3) {
                text += &format!("{head}:");
                for _ in 0..[0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)] {
                    let pool = if rng.u8(..5) < 3 { tokens } else { heads };
                    text += &format!(" {}", pool[rng.usize(..pool.len())]);
                }
                if ranked && rng.u8(..5) == 0 {
                    text += &format!(" %prec {}", tokens[rng.usize(..tokens.len())]);
                }
                text += ";\n";
            }
        }
        let is_reduced = |it: &Grammar| it.rules.len() == text.matches(';').count() + 1;
        if let Some(grammar) = try_read(text.as_bytes()).filter(is_reduced) {
            return (text, grammar);
        }
    }
}

/// How many seeds a property is tried on: `usual`, or `RYACC_SEEDS` for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("RYACC_SEEDS").map_or(usual, |count| count.parse().expect("a number"))
}

/// The grammars in the folder that `RYACC_GRAMMARS` names.
pub fn folder() -> Vec<std::path::PathBuf> {
    let folder = std::env::var("RYACC_GRAMMARS").expect("RYACC_GRAMMARS names a folder");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|file| file.extension().is_some_and(|it| it == "y" || it == "yy")).collect();
    files.sort();
    files
}
