//! Numbers symbols and rules as bison does, and makes each mid-rule action an empty rule.

use shared::{Diagnostic, Diagnostics, Id, IdVec, Lint, Span};
use syntax::yacc::symbols::{Class, Declared, DeclaredId, Symbols};
use syntax::yacc::{Action, Alternative, DeclarationKind, Element, Spec, SymbolRef, Word};

use super::Options;
use crate::automaton::limits::MAX_RULES;
use crate::model::{Grammar, Rule, RuleId, Symbol, SymbolId};

/// Where a rule's action stands.
#[derive(Clone, Debug)]
pub struct Site {
    /// With its braces.
    pub action: Option<Span>,
    /// The rule whose body `$1` counts in: this one, unless this one is a mid-rule action.
    pub host: RuleId,
    /// How many symbols of that body precede the action.
    pub position: usize,
    /// The `[name]` of the head, and then of each symbol of the body.
    pub labels: Vec<Option<Word>>,
}

pub struct Lowered {
    pub grammar: Grammar,
    pub tags: IdVec<SymbolId, Option<Word>>,
    pub sites: IdVec<RuleId, Site>,
}

pub fn lower(
    spec: &Spec,
    symbols: &Symbols,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered> {
    diagnostics.take(check_size(spec))?;
    let mut lowering = Lowering::new(spec, symbols);
    for rule in &spec.rules {
        for alternative in &rule.alternatives {
            check_empty(alternative, diagnostics);
            lowering.add_rule(&rule.head, rule.label.as_ref(), alternative, options);
        }
    }
    let start = diagnostics.take(start_symbol(spec, symbols))?;
    let start = lowering.id(start);
    let Lowering { table, tags, rules, sites, accept, .. } = lowering;
    // A token with rules has been reported.
    let sound = rules.iter().all(|rule| rule.head > accept);
    sound.then(|| Lowered { grammar: Grammar::new(table, accept, start, rules), tags, sites })
}

/// Each mid-rule action is a rule, and has its own list of the symbols before it.
fn check_size(spec: &Spec) -> Result<(), Diagnostic> {
    const MAX_BEFORE_ACTION: usize = 500;
    let mut rules = 0;
    for alternative in spec.rules.iter().flat_map(|rule| &rule.alternatives) {
        rules += 1;
        for (position, element) in body_of(alternative).0.iter().enumerate() {
            let Element::Action(action) = element else { continue };
            rules += 1;
            if position > MAX_BEFORE_ACTION {
                let message = format!(
                    "over the limit of {MAX_BEFORE_ACTION} symbols before a mid-rule action"
                );
                return Err(Diagnostic::error(message).at(action.code));
            }
        }
        if rules > MAX_RULES {
            let message = format!("the grammar is over the limit of {MAX_RULES} rules");
            return Err(Diagnostic::error(message).label(alternative.span, "passed here"));
        }
    }
    Ok(())
}

fn start_symbol<'a>(spec: &'a Spec, symbols: &Symbols) -> Result<&'a SymbolRef, Diagnostic> {
    let mut declared = spec.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Start(symbol) => Some(symbol),
        _ => None,
    });
    let Some(start) = declared.next() else { return Ok(&spec.rules[0].head) };
    if let Some(second) = declared.find(|other| other.key != start.key) {
        let error = Diagnostic::error("several start symbols are not supported").at(second.span);
        return Err(error.see(start.span, "the first is here"));
    }
    if symbols.all[symbols.id(start)].class != Class::Nonterminal {
        let heads: Vec<String> = spec.rules.iter().map(|rule| rule.head.key.to_string()).collect();
        let error = Diagnostic::error(format!("the start symbol `{}` has no rules", start.key))
            .at(start.span);
        return Err(error.suggest(&start.key.to_string(), heads.iter().map(String::as_str)));
    }
    Ok(start)
}

fn check_empty(alternative: &Alternative, diagnostics: &mut Diagnostics) {
    if let (Some(span), false) = (alternative.empty, body_of(alternative).0.is_empty()) {
        diagnostics.push(Diagnostic::error("`%empty` on a rule that is not empty").at(span));
    }
    if let Some(tag) = body_of(alternative).1.and_then(|action| action.tag.as_ref()) {
        let message =
            "only a mid-rule action takes a tag; this one has the type of the rule's head";
        diagnostics.push(Diagnostic::warning(Lint::Other, message).at(tag.span));
    }
}

/// The elements that become symbols, and the final action.
fn body_of(alternative: &Alternative) -> (&[Element], Option<&Action>) {
    match alternative.elements.split_last() {
        Some((Element::Action(action), body)) => (body, Some(action)),
        _ => (&alternative.elements, None),
    }
}

struct Lowering<'a> {
    symbols: &'a Symbols,
    table: IdVec<SymbolId, Symbol>,
    tags: IdVec<SymbolId, Option<Word>>,
    accept: SymbolId,
    ids: IdVec<DeclaredId, SymbolId>,
    /// The symbols of the mid-rule actions that have no rule yet, in order.
    mid_rules: std::vec::IntoIter<SymbolId>,
    rules: Vec<Rule>,
    sites: IdVec<RuleId, Site>,
}

impl<'a> Lowering<'a> {
    fn new(spec: &Spec, symbols: &'a Symbols) -> Lowering<'a> {
        let (mut table, mut tags) = (IdVec::new(), IdVec::new());
        let mut add = |symbol: Symbol, tag: Option<&Word>| -> SymbolId {
            tags.push(tag.cloned());
            table.push(symbol)
        };
        let mut ids = IdVec::filled(SymbolId::UNDEFINED, symbols.all.len());
        for &id in &symbols.tokens {
            ids[id] = add(symbol(id, &symbols.all[id]), symbols.all[id].tag.as_ref());
        }
        let accept = add(Symbol::new("$accept", Span::default()), None);

        // Nonterminals and mid-rule actions are numbered together, by their place in the file.
        let mut places: Vec<(Span, Result<DeclaredId, &Action>)> = Vec::new();
        let nonterminals =
            symbols.all.enumerate().filter(|(_, symbol)| symbol.class == Class::Nonterminal);
        places.extend(nonterminals.map(|(id, symbol)| (symbol.span, Ok(id))));
        for element in
            spec.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|body| body_of(body).0)
        {
            if let Element::Action(action) = element {
                places.push((action.code, Err(action)));
            }
        }
        places.sort_by_key(|&(span, _)| span);
        let mut mid_rules = Vec::new();
        for (span, place) in places {
            match place {
                Ok(id) => ids[id] = add(symbol(id, &symbols.all[id]), symbols.all[id].tag.as_ref()),
                Err(action) => mid_rules.push(add(
                    Symbol::new(format!("$@{}", mid_rules.len() + 1), span),
                    action.tag.as_ref(),
                )),
            }
        }
        let sites =
            vec![Site { action: None, host: RuleId::ACCEPT, position: 2, labels: vec![None; 3] }]
                .into();
        Lowering {
            symbols,
            table,
            tags,
            accept,
            ids,
            mid_rules: mid_rules.into_iter(),
            rules: Vec::new(),
            sites,
        }
    }

    /// An undefined symbol, which has been reported, becomes the undefined token.
    fn id(&self, reference: &SymbolRef) -> SymbolId {
        self.ids[self.symbols.id(reference)]
    }

    fn add_rule(
        &mut self,
        head: &SymbolRef,
        label: Option<&Word>,
        alternative: &Alternative,
        options: &Options,
    ) {
        let (elements, action) = body_of(alternative);
        let mid_rule_count = alternative.actions().count() - usize::from(action.is_some());
        let host = RuleId::new(self.sites.len() + mid_rule_count);
        let (mut body, mut labels) = (Vec::new(), vec![label.cloned()]);
        let mut expectations = alternative.expectations.clone();
        for (position, element) in elements.iter().enumerate() {
            let (symbol, label) = match element {
                Element::Symbol { symbol, label } => (self.id(symbol), label),
                Element::Action(Action { code, label, .. }) => {
                    let symbol = self.mid_rules.next().expect("each mid-rule action has a symbol");
                    // As in bison, the action takes those that come before the next symbol.
                    let own = expectations.partition_point(|it| it.position <= position + 1);
                    let expectations = expectations.drain(..own).collect();
                    self.rules.push(Rule { expectations, ..Rule::new(symbol, Vec::new(), *code) });
                    self.sites.push(Site {
                        action: Some(*code),
                        host,
                        position,
                        labels: vec![label.clone()],
                    });
                    (symbol, label)
                }
            };
            body.push(symbol);
            labels.push(label.clone());
        }
        let last_terminal = body
            .iter()
            .copied()
            .rfind(|&symbol| symbol < self.accept && options.default_precedence);
        let precedence = alternative.prec.as_ref().map(|token| self.id(token)).or(last_terminal);
        self.sites.push(Site {
            action: action.map(|action| action.code),
            host,
            position: body.len(),
            labels,
        });
        self.rules.push(Rule {
            precedence,
            expectations,
            ..Rule::new(self.id(head), body, symbols_span(alternative))
        });
    }
}

/// The span of an alternative without its final action, which can be pages long.
fn symbols_span(alternative: &Alternative) -> Span {
    let end = match body_of(alternative) {
        ([.., Element::Symbol { symbol, .. }], _) => symbol.span.end,
        ([.., Element::Action(action)], _) => action.code.end,
        ([], Some(action)) => alternative.empty.map_or(action.code.start + 1, |empty| empty.end),
        ([], None) => alternative.span.end,
    };
    Span::new(alternative.span.start, end)
}

fn symbol(id: DeclaredId, declared: &Declared) -> Symbol {
    let name = declared.key.to_string();
    let predefined =
        Symbol::predefined().into_iter().nth(id.index()).filter(|_| name.starts_with("YY"));
    Symbol {
        name: predefined.map_or(name, |symbol| symbol.name),
        alias: declared.alias.as_ref().map(|alias| alias.text.clone()),
        span: declared.span,
        precedence: declared.precedence,
    }
}
