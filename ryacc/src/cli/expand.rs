//! `ryacc transform --expand`: the same grammar, with its code and types, as plain yacc.

use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;
use ryacc::semantics::{self, Action, Inlined, Outcome, Place, Semantics, TypeId, Use};
use shared::{Diagnostic, Diagnostics, Edit, IdVec, Lint, Sources, Span};
use syntax::code::Evidence;
use syntax::yacc::{DeclarationKind, Kind, SymbolRef};

/// All but the rules is copied. Those are written anew, and so lose the comments between them.
pub fn expand(sources: &Sources, yacc: &Yacc, diagnostics: &mut Diagnostics) -> String {
    let is_rust = !matches!(yacc.evidence, Evidence::C(..));
    let semantics = Semantics::unchecked(sources, yacc, is_rust, diagnostics);
    let mut grammar = yacc.grammar.with_plain_names();
    let mut hosts = IdVec::filled(0, grammar.symbols.len());
    grammar.rules.iter().flat_map(|rule| &rule.body).for_each(|&symbol| hosts[symbol] += 1);
    let is_in_place: IdVec<SymbolId, bool> =
        hosts.enumerate().map(|(id, &hosts)| grammar.is_mid_rule(id) && hosts == 1).collect();
    for symbol in grammar.nonterminals().filter(|&symbol| yacc.grammar.is_mid_rule(symbol)) {
        grammar.symbols[symbol].name = format!("yy_action_{symbol}");
    }
    let printer = Printer { sources, yacc, grammar, semantics, is_rust, is_in_place };
    diagnostics.extend(printer.dropped());
    Edit::apply(&printer.edits(), sources, yacc.spec.file)
}

struct Printer<'a> {
    sources: &'a Sources,
    yacc: &'a Yacc,
    /// With plain names.
    grammar: Grammar,
    semantics: Semantics,
    is_rust: bool,
    /// The mid-rule actions that stay in a body. One that several share needs a rule of its own.
    is_in_place: IdVec<SymbolId, bool>,
}

impl Printer<'_> {
    fn edits(&self) -> Vec<Edit> {
        let (spec, root) = (&self.yacc.spec, self.yacc.spec.tree.root());
        let mut marks = root.all(Kind::Mark).map(|mark| mark.span());
        let open = marks.next().unwrap_or_default();
        let section = Span::new(open.start, marks.next().map_or(spec.file.end, |it| it.start));
        let line = |span: Span| {
            let rest = &self.sources[Span::new(span.end, spec.file.end)];
            Span::new(span.start, span.end + usize::from(rest.starts_with('\n')))
        };
        let mut edits =
            Vec::from_iter(spec.definitions.iter().map(|it| Edit::replace(line(it.span), "")));
        let is_rule = |symbol: &SymbolRef| {
            spec.definitions.iter().any(|it| it.rule.head.key == symbol.key)
                && !spec.rules.iter().any(|it| it.head.key == symbol.key)
        };
        let mut among_rules = String::new();
        for declaration in spec.declarations.iter().filter(|it| spec.file.contains(it.span.start)) {
            let (mut span, mut own) = (declaration.span, Vec::new());
            if let DeclarationKind::Symbols { entries, .. } = &declaration.kind {
                let gone = entries.iter().map(|entry| &entry.symbol).filter(|it| is_rule(it));
                own.extend(gone.map(|symbol| Edit::replace(symbol.span, "")));
                if own.len() == entries.len() {
                    span = line(span);
                    own = vec![Edit::replace(span, "")];
                }
            }
            let text = Edit::apply(&own, self.sources, span);
            if span.start > open.start && !text.is_empty() {
                among_rules += &format!("{text};\n");
            }
            edits.extend(own);
        }
        edits.retain(|edit| edit.span.start < open.start);
        let text = format!("{}%%\n{among_rules}{}\n", self.declarations(), self.rules());
        edits.push(Edit::replace(section, text));
        edits.sort_by_key(|edit| edit.span);
        edits
    }

    fn declarations(&self) -> String {
        let Printer { yacc, grammar, .. } = self;
        let at_head = |symbol: SymbolId| {
            let mut rules = yacc.spec.rules.iter().filter(|rule| rule.tag.is_some());
            rules.any(|rule| rule.head.key.to_string() == grammar.name(symbol))
        };
        let mut text = String::new();
        for symbol in grammar.nonterminals().filter(|&symbol| !self.is_in_place[symbol]) {
            if let Some(tag) =
                self.tag(symbol).filter(|_| grammar.is_made_up(symbol) || at_head(symbol))
            {
                text += &format!("%type <{tag}> {}\n", grammar.name(symbol));
            }
        }
        // The first `%type` would otherwise take the values from all the other symbols.
        if !text.is_empty()
            && self.semantics.types.single.is_some()
            && self.is_rust
            && yacc.options.value_type.is_none()
        {
            text.insert_str(0, "%define api.value.type {i32}\n");
        }
        if yacc.spec.starts().is_empty() {
            text += &format!("%start {}\n", grammar.name(grammar.start()));
        }
        text
    }

    /// None for a symbol that has no value, or that of all symbols.
    fn tag(&self, symbol: SymbolId) -> Option<String> {
        let (written, types) = (self.yacc.as_written(symbol), &self.semantics.types);
        let ty = types.of_symbol[symbol].filter(|&ty| Some(ty) != types.single);
        let declared = self.yacc.tags[written].as_ref().map(|tag| tag.text.clone());
        let of_use = || {
            let formulas =
                self.yacc.formulas.iter().filter(|it| it.symbol == written && !self.is_rust);
            formulas.filter_map(|formula| formula.shape.tag()).map(|tag| tag.text.clone()).next()
        };
        declared.or(ty.map(|ty| types.all[ty].shown())).or_else(of_use)
    }

    /// In the parser's order, which settles reduce/reduce conflicts.
    fn rules(&self) -> String {
        let rules = &self.grammar.rules;
        let own = Vec::from_iter(
            self.grammar.own_rules().filter(|&id| !self.is_in_place[rules[id].head]),
        );
        let rule = |ids: &[RuleId]| {
            let bodies =
                Vec::from_iter(ids.iter().map(|&id| self.alternative(id))).join("\n    | ");
            format!("\n{}\n    : {bodies}\n    ;\n", self.grammar.name(rules[ids[0]].head))
        };
        own.chunk_by(|&a, &b| rules[a].head == rules[b].head).map(rule).collect()
    }

    fn alternative(&self, id: RuleId) -> String {
        let (grammar, rule) = (&self.grammar, &self.grammar.rules[id]);
        let spell = |symbol: SymbolId| match symbol {
            SymbolId::END if grammar.is_made_up(symbol) => "YYEOF".to_owned(),
            SymbolId::UNDEFINED => "YYUNDEF".to_owned(),
            _ => grammar.name(symbol).to_owned(),
        };
        let expectations = |id: RuleId| {
            grammar.rules[id].expectations.iter().map(|it| self.sources[it.span].to_owned())
        };
        let mut words = Vec::new();
        for &symbol in &rule.body {
            match grammar.rules_of(symbol) {
                &[inner] if self.is_in_place[symbol] => {
                    let tag = self.tag(symbol).map(|tag| format!("<{tag}>")).unwrap_or_default();
                    words.push(tag + &self.action(inner).unwrap_or("{ }".to_owned()));
                    words.extend(expectations(inner));
                }
                _ => words.push(spell(symbol)),
            }
        }
        words.extend(words.is_empty().then(|| "%empty".to_owned()));
        let last = rule.body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        let implied = last.filter(|_| self.yacc.options.default_precedence);
        let named = rule.precedence.filter(|&token| Some(token) != implied);
        words.extend(named.map(|token| format!("%prec {}", spell(token))));
        words.extend(rule.settling.dprec.map(|(rank, _)| format!("%dprec {rank}")));
        words.extend(rule.settling.merge.iter().map(|it| format!("%merge <{}>", it.text)));
        words.extend(expectations(id));
        let ends_in_action = rule.body.last().is_some_and(|&last| self.is_in_place[last]);
        words.extend(self.action(id).or(ends_in_action.then(|| "{ }".to_owned())));
        words.join(" ")
    }

    fn action(&self, id: RuleId) -> Option<String> {
        let action = self.semantics.actions[id].as_ref().filter(|it| !self.is_lost(it))?;
        let (head, types) = (self.grammar.rules[id].head, &self.semantics.types);
        // A mid-rule action of an inlined rule counts from where that starts.
        let mut bodies = self.grammar.rules.iter().map(|rule| &rule.body);
        let before = match action.is_mid_rule {
            true if self.is_in_place[head] => {
                bodies.find_map(|it| it.iter().position(|&it| it == head))?
            }
            true => 0,
            false => action.frame.len(),
        };
        let shift = before as isize - action.frame.len() as isize;
        let code = Code { printer: self, shift };
        let mut lines = Vec::new();
        for (at, Inlined { action, range, ty, is_located }) in action.inlined.iter().enumerate() {
            let (first, last) = (code.number(range.start + 1), code.number(range.end));
            lines.extend(is_located.then(|| match range.is_empty() {
                true => format!("let mut _yy_at{at} = @{last}.after();"),
                false => format!("let mut _yy_at{at} = @{first}.to(@{last});"),
            }));
            let ty = ty.or(action.result().and_then(|used| used.ty));
            lines.extend(ty.map(|ty| format!("let mut _yy_in{at}: {};", types.all[ty].shown())));
            lines.extend(code.statements(action, Place::Inlined(at), ty));
        }
        let is_plain = action.value.as_ref().is_none_or(|value| value.is_plain());
        lines.extend(code.statements(
            action,
            Place::Result,
            types.of_symbol[head].filter(|_| !is_plain),
        ));
        let mark = if action.is_predicate { "%?" } else { "" };
        match &lines[..] {
            [] => None,
            [only] if action.has_code() => Some(format!("{mark}{only}")),
            [only] => Some(format!("{{ {only} }}")),
            _ => Some(format!("{{\n        {}\n    }}", lines.join("\n        "))),
        }
    }

    /// Whether the action needs variables, which can be written only in Rust.
    fn is_lost(&self, action: &Action) -> bool {
        let mut places = action.uses.iter().map(|used| used.place);
        !self.is_rust
            && (action.inlined.iter().any(|inner| inner.action.has_code())
                || places.any(|place| matches!(place, Place::Inlined(_))))
    }

    fn dropped(&self) -> Option<Diagnostic> {
        let (id, _) = (self.semantics.actions.enumerate())
            .find(|(_, action)| action.as_ref().is_some_and(|it| self.is_lost(it)))?;
        let message = "the C actions of rules that take values from `%inline` rules were dropped";
        let warning = Diagnostic::warning(Lint::Other, message);
        Some(warning.label(self.grammar.rules[id].span, "this is the first"))
    }
}

/// Writes the code of one rule.
struct Code<'a> {
    printer: &'a Printer<'a>,
    /// From a position in the action's frame to one in the rule, beneath which are `$0`, `$-1`, ...
    shift: isize,
}

impl Code<'_> {
    /// The action, and then what gives `result` its value if it has the type `ty`.
    fn statements(&self, action: &Action, result: Place, ty: Option<TypeId>) -> Vec<String> {
        let edit = |used: &Use| Edit::replace(used.span, self.reference(action, used, result));
        let edits = Vec::from_iter(action.uses.iter().map(edit));
        let code =
            action.has_code().then(|| Edit::apply(&edits, self.printer.sources, action.code));
        let value =
            action.value.as_ref().filter(|it| ty.is_some() && it.outcome != Outcome::Assigned);
        let assignment = value.map(|value| {
            let value = semantics::plain(&value.expression(|place| self.place(place, "$")));
            format!("{} = {value};", self.place(result, "$"))
        });
        code.into_iter().chain(assignment).collect()
    }

    fn reference(&self, action: &Action, used: &Use, result: Place) -> String {
        let tag = match used.place {
            Place::Body(at) if self.shift < 0 => self.printer.tag(action.frame[at]),
            _ => None,
        };
        let sigil = match used.tag.as_ref().map(|tag| tag.text.clone()).or(tag) {
            _ if used.location => "@".to_owned(),
            Some(tag) => format!("$<{tag}>"),
            None => "$".to_owned(),
        };
        self.place(if used.place == Place::Result { result } else { used.place }, &sigil)
    }

    fn place(&self, place: Place, sigil: &str) -> String {
        match place {
            Place::Result => format!("{sigil}$"),
            Place::Body(at) => format!("{sigil}{}", self.number(at + 1)),
            Place::Below(distance) => format!("{sigil}{}", self.number(0) - distance as isize),
            Place::Inlined(at) if sigil == "@" => format!("_yy_at{at}"),
            Place::Inlined(at) => format!("_yy_in{at}"),
        }
    }

    fn number(&self, in_frame: usize) -> isize {
        in_frame as isize + self.shift
    }
}
