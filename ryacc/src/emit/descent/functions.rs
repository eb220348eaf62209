//! Writes the function of one nonterminal: the choice of a rule, and the symbols of each.

use shared::output::Template;
use shared::{emit, escape, paste};

use super::Emitter;
use super::plan::{Inherited, Tail};
use crate::emit::context::handed;
use crate::emit::results;
use crate::emit::values::DEFAULT;
use grammar::model::{RuleId, SymbolId};
use grammar::topdown::starts_with;

/// After an error anywhere in a nonterminal, its rule with `error` is tried until it fits.
const RECOVERING: Template<()> = Template::new(
    "
    let mut yy_failed = false;
    #binding = loop {
        let yy_mark = yy.mark();
        let yy_attempt = (|| -> ::std::result::Result<_, #stop> {
            #inherit
            let _yy_value = if yy_failed {
                #on_error
            } else {
                #choose
            };
            #done
            #ok(_yy_value)
        })();
        yy_failed = yy_attempt.is_err();
        match yy_attempt {
            #ok(#some(yy_value)) => break yy_value,
            #ok(_) => {}
            #err(yy_stop) => {
                yy.respond(yy_stop, #reporter)?;
                yy.unwind(yy_mark);
            }
        }
    };",
);

/// What surrounds the choice of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    Plain,
    /// A loop, which a finished rule leaves.
    Loop,
    /// A closure in a loop, which catches errors. It gives `None` to go round again.
    Recovering,
}

impl Emitter<'_, '_, '_> {
    pub(super) fn function(&mut self, head: SymbolId) {
        let (grammar, plan) = (self.cx.grammar, self.plan);
        let rules = grammar.rules_of(head);
        let deferred: Vec<RuleId> =
            rules.iter().copied().filter(|&rule| plan.tails[rule] == Some(Tail::Defer)).collect();
        let on_error = rules
            .iter()
            .copied()
            .find(|&rule| grammar.rules[rule].body.first() == Some(&SymbolId::ERROR));
        self.signature(head);
        self.out.line("yy.enter()?;");
        if deferred.len() > 1 {
            let list = |each: &dyn Fn(&RuleId) -> String| {
                deferred.iter().map(each).collect::<Vec<_>>().join(", ")
            };
            emit!(
                self.out,
                "enum YYOpen<{}> {{ {} }}",
                list(&|rule| format!("T{rule}")),
                list(&|rule| format!("Rule{rule}(T{rule})"))
            );
        }
        self.out.lines_if(!deferred.is_empty(), "// The rules that wait for their last symbol.\nlet mut yy_open = ::std::vec::Vec::new();");
        let binding = format!(
            "let {}yy_value: {}",
            if deferred.is_empty() { "" } else { "mut " },
            self.value_type(head)
        );
        if plan.collects(grammar, head) {
            self.open_list(head);
        }
        match on_error {
            Some(rule) => self.recovering(head, rule, &deferred, &binding),
            None if rules.iter().any(|&rule| plan.tails[rule].is_some()) => {
                emit!(self.out, "{binding} = loop {{");
                self.inherit(head, &deferred);
                self.choose(head, Frame::Loop, &deferred);
                self.out.line("};");
            }
            None => {
                emit!(self.out, "{binding} = {{");
                self.choose(head, Frame::Plain, &deferred);
                self.out.line("};");
            }
        }
        self.out.lines_if(on_error.is_none() && !self.done(head).is_empty(), self.done(head));
        self.close_deferred(&deferred);
        emit!(self.out, "yy.leave();\n{}Ok(yy_value)", self.result);
        self.out.line("}");
    }

    /// What follows the choice of a rule, if rustc may find that none of them ever finishes.
    fn done(&self, head: SymbolId) -> &'static str {
        let (grammar, actions) = (self.cx.grammar, &self.cx.semantics.actions);
        let may_diverge = |&rule: &RuleId| {
            let inner = grammar.rules[rule].body.iter().filter(|&&it| grammar.is_mid_rule(it));
            let rules = inner.map(|&it| grammar.rules_of(it)[0]).chain([rule]);
            rules.flat_map(|rule| &actions[rule]).any(|it| results::may_diverge(&it.summary))
        };
        if grammar.rules_of(head).iter().all(may_diverge) { "yy_done!();" } else { "" }
    }

    fn value_type(&self, symbol: SymbolId) -> String {
        self.cx.values.stored[symbol]
            .map_or("()", |ty| &self.cx.semantics.types.all[ty].text)
            .to_owned()
    }

    fn signature(&mut self, head: SymbolId) {
        let inherited = self.plan.inherited[head].iter().map(|&need| {
            format!(
                ", {}: &mut {}",
                self.plan.argument(head, need),
                self.cx.semantics.types.all[need.1].text
            )
        });
        let arguments = self.declared(&self.params) + &inherited.collect::<String>();
        let (generics, yystype) = (self.cx.generics(&self.params), self.cx.lasting("YYSTYPE"));
        let line = format!(
            "fn {}{generics}(yy: &mut yy::Descent<YYLexer, {yystype}>{arguments}) -> ::std::result::Result<{}, {}> {{",
            self.plan.names[head],
            self.value_type(head),
            self.stop,
        );
        self.out.blank();
        let name = &self.plan.names[head];
        if name.contains(char::is_uppercase) || name.contains("__") {
            self.out.allow("non_snake_case");
        }
        self.out.line_for(self.cx.grammar.symbols[head].span, &line);
        // Its actions may leave a parameter unused.
        self.params.iter().for_each(|param| emit!(self.out, "let _ = &{};", param.name));
    }

    fn recovering(&mut self, head: SymbolId, on_error: RuleId, deferred: &[RuleId], binding: &str) {
        paste!(self.out, RECOVERING, &(),
            binding = binding,
            stop = self.stop,
            done = self.done(head),
            ok = format!("{}Ok", self.result),
            err = format!("{}Err", self.result),
            some = format!("{}Some", self.option),
            reporter = self.reporter();
            inherit => self.inherit(head, deferred),
            on_error => self.rule(on_error, Frame::Recovering, deferred),
            choose => self.choose(head, Frame::Recovering, deferred),
        );
    }

    /// A token that no rule starts with goes to the rule that can be empty, as it would to a default
    /// reduction, or else to one that leads to a rule with `error`.
    fn choose(&mut self, head: SymbolId, frame: Frame, deferred: &[RuleId]) {
        let (grammar, sets) = (self.cx.grammar, &self.plan.sets);
        let is_ordinary =
            |&rule: &RuleId| grammar.rules[rule].body.first() != Some(&SymbolId::ERROR);
        let rules: Vec<RuleId> =
            grammar.rules_of(head).iter().copied().filter(is_ordinary).collect();
        if let [only] = grammar.rules_of(head)[..]
            && is_ordinary(&only)
        {
            return self.rule(only, frame, deferred);
        }
        let first = |rule: RuleId| sets.first_of(grammar, &grammar.rules[rule].body);
        let empty = rules.iter().copied().find(|&rule| first(rule).1);
        let recovers = grammar
            .rules_of(head)
            .iter()
            .copied()
            .find(|&rule| starts_with(grammar, sets, rule, SymbolId::ERROR));
        let wanted = self.tokens(&sets.first[head]);

        emit!(self.out, "match yy.peek({}) {{", self.for_scanner());
        for &rule in &rules {
            let (tokens, is_default) = (first(rule).0, Some(rule) == recovers.or(empty));
            let tokens = tokens.iter().filter(|&token| token != SymbolId::ERROR);
            let patterns: Vec<String> = tokens.map(|token| self.token(token)).collect();
            if !patterns.is_empty() && !is_default && Some(rule) != empty {
                emit!(self.out, "{} => {{", patterns.join(" | "));
                self.rule(rule, frame, deferred);
                self.out.line("}");
            }
        }
        if let Some(rule) = empty.filter(|&rule| recovers.is_some_and(|other| other != rule)) {
            // Where a rule with `error` competes, the empty one is taken only if that is right.
            let (own, theirs) = (
                self.tokens(&first(rule).0),
                recovers.map(|other| self.tokens(&first(other).0)).unwrap_or_default(),
            );
            emit!(
                self.out,
                "yy_next if yy::among({own}, yy_next) || (!yy::among({theirs}, yy_next) && yy.can_follow(yy_next)) => {{"
            );
            self.rule(rule, frame, deferred);
            self.out.line("}");
        }
        match recovers.or(empty).filter(is_ordinary) {
            Some(rule) => {
                emit!(self.out, "_ => {{\nyy.pass({wanted});");
                self.rule(rule, frame, deferred);
                self.out.line("}");
            }
            None => emit!(self.out, "_ => return yy.unexpected({wanted}),"),
        }
        self.out.line("}");
    }

    /// Statements that parse the body, and then an expression that suits `frame`.
    fn rule(&mut self, id: RuleId, frame: Frame, deferred: &[RuleId]) {
        let (grammar, tail) = (self.cx.grammar, self.plan.tails[id]);
        emit!(self.out, "// {}", escape::comment(&grammar.show_rule(id, None)));
        let length = grammar.rules[id].body.len() - usize::from(tail.is_some());
        (0..length).for_each(|at| self.symbol(id, at));
        if tail == Some(Tail::Defer) {
            self.out.lines_if(self.plan.tracks_context, "yy.before(&[], true);");
            emit!(
                self.out,
                "yy.enter()?;\nyy_open.push({});",
                self.frame(id, deferred, |at| format!("_yy{}", at + 1))
            );
        }
        let (head, body) = (grammar.rules[id].head, &grammar.rules[id].body);
        if tail == Some(Tail::Collect) {
            self.collect(head, body[0]);
        }
        match (tail, frame) {
            (None, Frame::Loop) if self.plan.collects(grammar, head) => self.close_list(head),
            (Some(_), frame) => {
                self.out.lines_if(frame == Frame::Recovering, &format!("{}None", self.option))
            }
            (None, Frame::Plain) => self.action(id, grammar.rules[id].head, ("", "")),
            (None, Frame::Loop) => self.action(id, grammar.rules[id].head, ("break ", ";")),
            (None, Frame::Recovering) => {
                self.action(id, grammar.rules[id].head, (&format!("{}Some(", self.option), ")"))
            }
        }
    }

    /// Parses the symbol at `at`, and binds its value if it has one.
    fn symbol(&mut self, id: RuleId, at: usize) {
        let Emitter { cx, plan, .. } = *self;
        let (grammar, rule) = (cx.grammar, &cx.grammar.rules[id]);
        let symbol = rule.body[at];
        let binding = cx.values.stored[symbol]
            .map(|_| format!("let mut _yy{}: {} = ", at + 1, self.value_type(symbol)))
            .unwrap_or_default();
        if grammar.is_terminal(symbol) {
            match symbol {
                SymbolId::ERROR => self.out.line("yy.match_error();"),
                _ => emit!(
                    self.out,
                    "yy.expect(&[{}]{})?;",
                    self.token(symbol),
                    handed(&cx.semantics.params.scanner())
                ),
            }
            if let Some(value) = cx.values.taken(symbol, "yy.yylval") {
                self.out.line_for(rule.span, &format!("{binding}{value};"));
            }
        } else if grammar.is_mid_rule(symbol) {
            emit!(self.out, "{binding}{{");
            self.action(grammar.rules_of(symbol)[0], rule.head, ("", ""));
            self.out.line("};");
        } else {
            if plan.tracks_context {
                let (tokens, may_end) = plan.sets.first_of(grammar, &rule.body[at + 1..]);
                emit!(self.out, "yy.before({}, {may_end});", self.tokens(&tokens));
            }
            let argument = |&(distance, ty): &Inherited| match distance.checked_sub(at) {
                Some(further) => format!(", {}", plan.argument(rule.head, (further, ty))),
                None if cx.values.stored[rule.body[at - 1 - distance]] == Some(ty) => {
                    format!(", &mut _yy{}", at - distance)
                }
                None => format!(", &mut {DEFAULT}"),
            };
            let inherited: String = plan.inherited[symbol].iter().map(argument).collect();
            self.out.line_for(
                rule.span,
                &format!(
                    "{binding}{}(yy{}{inherited})?;",
                    plan.names[symbol],
                    handed(&self.params)
                ),
            );
        }
    }

    /// The values of a deferred rule, as an expression or a pattern.
    fn frame(&self, id: RuleId, deferred: &[RuleId], name: impl Fn(usize) -> String) -> String {
        let body = &self.cx.grammar.rules[id].body;
        let stored = (0..body.len() - 1).filter(|&at| self.cx.values.stored[body[at]].is_some());
        let tuple =
            format!("({})", stored.map(|at| name(at) + ", ").collect::<String>().trim_end());
        if deferred.len() > 1 { format!("YYOpen::Rule{id}({tuple})") } else { tuple }
    }

    /// In a loop, `$0` is a value of the rule that was deferred last.
    fn inherit(&mut self, head: SymbolId, deferred: &[RuleId]) {
        let needs = &self.plan.inherited[head];
        if needs.is_empty() || deferred.is_empty() {
            return;
        }
        let tuple = |each: &dyn Fn(Inherited) -> String| {
            format!(
                "({})",
                needs.iter().map(|&need| each(need) + ", ").collect::<String>().trim_end()
            )
        };
        let types = tuple(&|(_, ty)| format!("&mut {}", self.cx.semantics.types.all[ty].text));
        let mut lines = vec![format!(
            "let {}: {types} = match yy_open.last_mut() {{",
            tuple(&|need| self.plan.argument(head, need))
        )];
        for &rule in deferred {
            let last = self.cx.grammar.rules[rule].body.len() - 1;
            let pattern = self.frame(rule, deferred, |at| format!("_yy{}", at + 1));
            lines.push(format!(
                "{}Some({pattern}) => {},",
                self.option,
                tuple(&|(distance, _)| format!("_yy{}", last - distance))
            ));
        }
        lines.push(format!(
            "_ => {},\n}};",
            tuple(&|need| format!("&mut *{}", self.plan.argument(head, need)))
        ));
        self.out.line(&lines.join("\n"));
    }

    /// Finishes the deferred rules, the innermost first.
    fn close_deferred(&mut self, deferred: &[RuleId]) {
        let Some(head) = deferred.first().map(|&rule| self.cx.grammar.rules[rule].head) else {
            return;
        };
        emit!(self.out, "while let {}Some(yy_rule) = yy_open.pop() {{", self.option);
        self.out.line("yy.leave();");
        self.inherit(head, deferred);
        self.out.line("yy_value = match yy_rule {");
        for &rule in deferred {
            emit!(
                self.out,
                "{} => {{",
                self.frame(rule, deferred, |at| format!("mut _yy{}", at + 1))
            );
            emit!(self.out, "let mut _yy{} = yy_value;", self.cx.grammar.rules[rule].body.len());
            self.action(rule, head, ("", ""));
            self.out.line("}");
        }
        self.out.line("};\n}");
    }
}
