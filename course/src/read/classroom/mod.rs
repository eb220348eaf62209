//! Classroom notation: `A -> x y | z`, as people type it from slides and books.
//!
//! `lines` finds the rules and their words, `split` takes apart words such as `E+T`, `ebnf` gives
//! groups their own rules, `habits` takes out what is not meant as a symbol, and this file numbers the symbols. The first head is the start symbol; what heads no rule is a terminal.

mod ebnf;
mod habits;
mod lines;
mod slips;
mod split;

pub use lines::plain_text;

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, IdVec, Sources, Span};
use syntax::yacc::Associativity;
use syntax::yacc::symbols::Precedence;

use grammar::model::{Grammar, Rule, RuleId, Symbol, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Bare,
    /// In quotes, which `text` omits: always one terminal.
    Quoted,
    /// BNF's `<name>`: always one symbol.
    Angled,
}

#[derive(Clone, Debug)]
struct Word {
    text: String,
    span: Span,
    form: Form,
}

impl Word {
    fn is(&self, text: &str) -> bool {
        self.form == Form::Bare && self.text == text
    }
}

#[derive(Debug)]
struct Production {
    head: Word,
    body: Vec<Word>,
    prec: Option<Word>,
    span: Span,
    /// What stands before its head, if it is the first on its line.
    number: Option<u32>,
}

/// A file as written.
#[derive(Debug, Default)]
struct Sheet {
    productions: Vec<Production>,
    levels: Vec<(Associativity, Vec<Word>)>,
    start: Option<Word>,
    /// The number of an `S' -> S` that has been taken out.
    first_number: u32,
}

impl Sheet {
    fn heads(&self) -> FxHashSet<&str> {
        self.productions.iter().map(|rule| rule.head.text.as_str()).collect()
    }

    fn words(&self) -> impl Iterator<Item = &Word> + Clone {
        self.productions.iter().flat_map(|rule| &rule.body)
    }

    /// The file's own numbers, if each rule has one and they rise.
    fn numbers(&self) -> Option<IdVec<RuleId, u32>> {
        let own = self.productions.iter().map(|rule| rule.number);
        let numbers: Vec<u32> =
            [Some(self.first_number)].into_iter().chain(own).collect::<Option<_>>()?;
        numbers.is_sorted_by(|a, b| a < b).then(|| numbers.into())
    }
}

/// Whether `file` is in this notation, and not yacc's. What it holds counts for more than its name.
pub fn is_classroom(sources: &Sources, file: Span) -> bool {
    let (text, name) = (&sources[file], &sources.file(file.start).name);
    let has_sections = text.lines().any(|line| line.trim_start().starts_with("%%"));
    !has_sections && (name.ends_with(".cfg") || lines::starts_with_rule(text))
}

/// Also gives the number that each rule goes by.
pub fn read(
    sources: &Sources,
    file: Span,
    diagnostics: &mut Diagnostics,
) -> Option<(Grammar, IdVec<RuleId, u32>)> {
    let before = diagnostics.errors();
    let mut sheet = lines::read(sources, file, diagnostics);
    if diagnostics.errors() > before {
        return None;
    }
    diagnostics.extend(habits::empty_words(&mut sheet));
    split::glued_words(&mut sheet, diagnostics);
    diagnostics.extend(ebnf::expand(&mut sheet));
    diagnostics.extend(habits::end_marker(&mut sheet));
    diagnostics.extend(habits::augmentation(&mut sheet));
    diagnostics.extend(slips::warnings(sources, file, &sheet));
    let grammar =
        diagnostics.take(lower(&sheet, file)).filter(|_| diagnostics.errors() == before)?;
    let numbers =
        sheet.numbers().unwrap_or_else(|| grammar.rules.ids().map(|rule| rule.0).collect());
    Some((grammar, numbers))
}

/// `text` in quotes that it does not contain.
pub fn quoted(text: &str) -> String {
    match (text.contains('\''), text.contains('"')) {
        (false, _) => format!("'{text}'"),
        (true, false) => format!("\"{text}\""),
        (true, true) => format!("“{text}”"),
    }
}

struct Names<'a> {
    heads: FxHashSet<&'a str>,
    ids: FxHashMap<String, SymbolId>,
    symbols: IdVec<SymbolId, Symbol>,
}

impl Names<'_> {
    fn is_head(&self, word: &Word) -> bool {
        word.form != Form::Quoted && self.heads.contains(word.text.as_str())
    }

    /// A terminal keeps its quotes only where it would be taken for something else without.
    fn id(&mut self, word: &Word) -> SymbolId {
        let text = word.text.as_str();
        let is_head = self.is_head(word);
        if word.is("error") && !is_head {
            return SymbolId::ERROR;
        }
        let confusing = self.heads.contains(text)
            || matches!(text, "error" | "|")
            || text.starts_with(['$', '\'', '"'])
            || lines::is_empty_word(text, true)
            || (word.form == Form::Quoted && text.contains(char::is_whitespace));
        let name = if confusing && !is_head { quoted(text) } else { text.to_owned() };
        let symbol = Symbol::new(&name, word.span);
        *self.ids.entry(name).or_insert_with(|| self.symbols.push(symbol))
    }
}

fn lower(sheet: &Sheet, file: Span) -> Result<Grammar, Diagnostic> {
    let Some(first) = sheet.productions.first() else {
        let error = Diagnostic::error("this grammar has no rules");
        return Err(error.at(Span::new(file.start, file.start)).help("a rule is `A -> x y | z`"));
    };
    let mut names = Names {
        heads: sheet.heads(),
        ids: FxHashMap::default(),
        symbols: Symbol::predefined().into_iter().collect(),
    };
    for word in sheet.words() {
        if !names.is_head(word) {
            names.id(word);
        }
    }
    declare_precedence(sheet, &mut names)?;
    let accept = names.symbols.push(Symbol::accept());
    sheet.productions.iter().for_each(|rule| _ = names.id(&rule.head));

    let start = sheet.start.as_ref().unwrap_or(&first.head);
    if !names.is_head(start) {
        let message = format!("the start symbol `{}` has no rules", start.text);
        return Err(Diagnostic::error(message).at(start.span).suggest(&start.text, names.heads));
    }
    let mut rules = Vec::new();
    for Production { head, body, prec, span, .. } in &sheet.productions {
        let body: Vec<SymbolId> = body.iter().map(|word| names.id(word)).collect();
        let mut precedence = body.iter().copied().rfind(|&symbol| symbol < accept);
        if let Some(word) = prec {
            let token = *precedence.insert(names.id(word));
            if names.symbols[token].precedence.is_none() {
                let error = Diagnostic::error(format!("`{}` has no precedence", word.text));
                return Err(error.at(word.span).help("list it in a `%left` or `%right` line"));
            }
        }
        rules.push(Rule { precedence, ..Rule::new(names.id(head), body, *span) });
    }
    let start = names.id(start);
    Ok(Grammar::new(names.symbols, accept, start, rules))
}

fn declare_precedence(sheet: &Sheet, names: &mut Names) -> Result<(), Diagnostic> {
    for (level, &(associativity, ref words)) in (1..).zip(&sheet.levels) {
        for word in words {
            let error =
                |why: &str| Diagnostic::error(format!("`{}` {why}", word.text)).at(word.span);
            if names.is_head(word) {
                return Err(error("has rules, and only a terminal has a precedence"));
            }
            let token = names.id(word);
            let precedence = Precedence { level, associativity, span: word.span };
            if let Some(first) = names.symbols[token].precedence.replace(precedence) {
                return Err(error("already has a precedence").see(first.span, "given here"));
            }
        }
    }
    Ok(())
}
