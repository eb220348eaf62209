//! The constants by which generated code names symbols, such as `YY::NUMBER` and `YY::PLUS`.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use shared::output::{Writer, pattern};
use shared::{Id, IdVec, emit};
use syntax::yacc::SymbolKey;
use syntax::yacc::vocabulary::TokenInfo;

use grammar::model::{Grammar, SymbolId};

const MARKS: &str = "\n\t !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
const MARK_NAMES: &str = "NEWLINE TAB SPACE BANG QUOTE HASH DOLLAR PERCENT AMPERSAND APOSTROPHE \
    LPAREN RPAREN STAR PLUS COMMA MINUS DOT SLASH COLON SEMICOLON LESS EQUALS GREATER QUESTION AT \
    LBRACKET BACKSLASH RBRACKET CARET BACKTICK LBRACE BAR RBRACE TILDE";

pub struct Names {
    all: IdVec<SymbolId, String>,
    /// Only these are declared.
    used: RefCell<BTreeSet<SymbolId>>,
}

impl Names {
    pub fn of(grammar: &Grammar, tokens: &[TokenInfo]) -> Names {
        let mut taken = FxHashSet::default();
        let name = |symbol: SymbolId| {
            let token = tokens.get(symbol.index());
            let mut name = match token.map(|token| (&token.key, &token.variant)) {
                Some((SymbolKey::Name(_), variant)) => word(variant.trim_start_matches("r#")),
                Some((SymbolKey::Byte(byte), _)) => literal(&char::from(*byte).to_string()),
                Some((SymbolKey::Char(c), _)) => literal(&c.to_string()),
                Some((SymbolKey::Alias(text), _)) => literal(text),
                None => word(grammar.name(symbol)),
            };
            if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
                name = format!("SYMBOL_{symbol}");
            }
            while !taken.insert(name.clone()) {
                name = format!("{name}_{symbol}");
            }
            name
        };
        Names { all: grammar.symbols.ids().map(name).collect(), used: RefCell::default() }
    }

    pub fn get(&self, symbol: SymbolId) -> String {
        self.used.borrow_mut().insert(symbol);
        format!("YY::{}", self.all[symbol])
    }

    /// The pattern for any of `symbols`.
    pub fn any(&self, symbols: &[SymbolId]) -> String {
        pattern(&Vec::from_iter(symbols.iter().map(|&symbol| self.get(symbol))))
    }

    /// Comes after the last use.
    pub fn declare(&self, out: &mut Writer) {
        let used = self.used.borrow();
        if !used.is_empty() {
            out.line("\n/// The parser's own numbers for symbols.\nenum YY {}\n\nimpl YY {");
            used.iter().for_each(|&it| emit!(out, "const {}: usize = {it};", self.all[it]));
            out.line("}");
        }
    }
}

fn word(name: &str) -> String {
    let spelt = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    spelt.trim_matches('_').to_ascii_uppercase()
}

/// `"<="` is `LESS_EQUALS`.
fn literal(text: &str) -> String {
    let mark = |c: char| MARK_NAMES.split(' ').nth(MARKS.find(c)?);
    let marks: Option<Vec<&str>> = text.chars().map(mark).collect();
    marks.map_or_else(|| word(text), |marks| marks.join("_"))
}
