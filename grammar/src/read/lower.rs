//! Numbers the symbols and rules of an expanded spec as bison does, which gives the model.

use shared::{Diagnostic, Diagnostics, Id, IdVec};
use syntax::yacc::symbols::{Class, Declared, DeclaredId, Symbols};
use syntax::yacc::{Declaration, DeclarationKind, Role, Spec, SymbolKey, SymbolRef, Word};

use super::Options;
use crate::expand::{Expanded, Formula, MadeUp, Name, PlainRule, Site};
use crate::model::{Grammar, LevelPlace, Origin, Places, Rule, RuleId, Start, Symbol, SymbolId};

/// The generated code for each grows with their number.
const MAX_STARTS: usize = 256;

pub struct Lowered {
    pub grammar: Grammar,
    pub tags: IdVec<SymbolId, Option<Word>>,
    pub sites: IdVec<RuleId, Site>,
    pub formulas: Vec<Formula<SymbolId>>,
}

pub fn lower(
    spec: &Spec,
    symbols: &Symbols,
    expanded: Expanded,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered> {
    let starts = diagnostics.take(start_symbols(spec, symbols))?;
    let (mut table, mut tags) = (IdVec::new(), IdVec::new());
    let mut add = |symbol: Symbol, tag: &Option<Word>| -> SymbolId {
        tags.push(tag.clone());
        table.push(symbol)
    };
    // An undefined symbol, which has been reported, stays the undefined token.
    let mut declared = IdVec::filled(SymbolId::UNDEFINED, symbols.all.len());
    let mut made_up = IdVec::filled(SymbolId::UNDEFINED, expanded.made_up.len());
    for &id in &symbols.tokens {
        declared[id] = add(symbol(id, &symbols.all[id]), &symbols.all[id].tag);
    }
    let mut marker = |start: &SymbolRef| {
        let name = format!("YY_PARSE_{}", start.key);
        add(Symbol::made_up(Origin::Predefined, name, start.span), &None)
    };
    let markers = Vec::from_iter(starts.iter().map(|it| (starts.len() > 1).then(|| marker(it))));
    let accept = add(Symbol::accept(), &None);
    for name in nonterminals(symbols, &expanded) {
        match name {
            Name::Declared(id) => {
                declared[id] = add(symbol(id, &symbols.all[id]), &symbols.all[id].tag)
            }
            Name::MadeUp(id) => {
                let MadeUp { symbol, tag } = &expanded.made_up[id];
                made_up[id] = add(symbol.clone(), tag);
            }
        }
    }

    let number = |name: Name| match name {
        Name::Declared(id) => declared[id],
        Name::MadeUp(id) => made_up[id],
    };
    let first = Site::blank(RuleId::ACCEPT, 2);
    let (mut rules, mut sites) = (Vec::new(), IdVec::from(vec![first; starts.len()]));
    for PlainRule {
        head,
        body,
        prec,
        prec_place,
        expectations,
        settling,
        shorthands,
        span,
        site,
    } in expanded.rules
    {
        let body: Vec<SymbolId> = body.into_iter().map(number).collect();
        let last_terminal =
            body.iter().copied().rfind(|&symbol| symbol < accept && options.default_precedence);
        let precedence = prec.map(|token| declared[token]).or(last_terminal);
        rules.push(Rule {
            precedence,
            prec_place,
            expectations,
            settling,
            shorthands,
            ..Rule::new(number(head), body, span)
        });
        // The expansion has counted on one rule for `$accept`.
        sites.push(Site { host: RuleId::new(site.host.index() + starts.len() - 1), ..site });
    }
    let start = |(start, marker)| Start { symbol: declared[symbols.id(start)], marker };
    let starts = Vec::from_iter(starts.into_iter().zip(markers).map(start));
    // A token with rules has been reported.
    if rules.iter().any(|rule| rule.head <= accept) {
        return None;
    }
    let mut grammar = Grammar::with_starts(table, accept, &starts, rules);
    grammar.places = places(spec);
    let formula = |Formula { symbol, shape, arguments, is_claim }| {
        let arguments = Vec::into_iter(arguments).map(number).collect();
        Formula { symbol: number(symbol), shape, arguments, is_claim }
    };
    let formulas = expanded.formulas.into_iter().map(formula).collect();
    Some(Lowered { grammar, tags, sites, formulas })
}

fn places(spec: &Spec) -> Option<Places> {
    let declarations_end = spec.declare("")?.span.start;
    let mut places = Places { declarations_end, levels: Vec::new(), method: None };
    for Declaration { span, kind } in &spec.declarations {
        match kind {
            DeclarationKind::Symbols { role: Role::Precedence(_), .. } => {
                let directive = spec.tree.token_at(span.start)?.span();
                places.levels.push(LevelPlace { directive, end: span.end });
            }
            DeclarationKind::Define { name, .. } if name.text == "lr.type" => {
                places.method = Some(*span);
            }
            _ => {}
        }
    }
    // A level among the rules is tighter than any that could be added.
    places.levels.iter().all(|level| level.end <= declarations_end).then_some(places)
}

/// Declared and made-up nonterminals are numbered together, by their place in the file.
fn nonterminals(symbols: &Symbols, expanded: &Expanded) -> impl Iterator<Item = Name> {
    let declared = (symbols.all.enumerate())
        .filter(|(_, symbol)| symbol.class == Class::Nonterminal)
        .map(|(id, symbol)| (symbol.span, Name::Declared(id)));
    let made_up = expanded.made_up.enumerate().map(|(id, it)| (it.symbol.span, Name::MadeUp(id)));
    let mut places: Vec<_> = declared.chain(made_up).collect();
    places.sort_by_key(|&(span, _)| span);
    places.into_iter().map(|(_, name)| name)
}

fn start_symbols<'a>(spec: &'a Spec, symbols: &Symbols) -> Result<Vec<&'a SymbolRef>, Diagnostic> {
    let starts = spec.starts();
    let lacks_rules =
        |start: &&&SymbolRef| symbols.all[symbols.id(start)].class != Class::Nonterminal;
    if starts.is_empty() {
        return Ok(vec![&spec.rules[0].head]);
    } else if let Some(start) = starts.iter().find(lacks_rules) {
        let heads: Vec<String> = spec.rules.iter().map(|rule| rule.head.key.to_string()).collect();
        let error = Diagnostic::error(format!("the start symbol `{}` has no rules", start.key))
            .at(start.span);
        return Err(error.suggest(&start.key.to_string(), heads.iter().map(String::as_str)));
    } else if let Some(start) = starts.get(MAX_STARTS) {
        let message = format!("over the limit of {MAX_STARTS} start symbols");
        return Err(Diagnostic::error(message).at(start.span));
    }
    Ok(starts)
}

fn symbol(id: DeclaredId, declared: &Declared) -> Symbol {
    // `%token END 0` gives the end of input a name of the user's.
    let is_renamed = || !matches!(&declared.key, SymbolKey::Name(name) if name == "YYEOF");
    let is_predefined = id <= DeclaredId::UNDEFINED && !(id == DeclaredId::END && is_renamed());
    let named = match is_predefined {
        true => Symbol::predefined()[id.index()].clone(),
        false => Symbol::new(declared.key.to_string(), declared.span),
    };
    Symbol {
        alias: declared.alias.as_ref().map(|alias| alias.text.clone()),
        span: declared.span,
        precedence: declared.precedence,
        ..named
    }
}
