//! What the second section of a `.l` file means.

use std::ops::ControlFlow;

use shared::diagnostic::Severity;
use shared::{Diagnostic, Id, IdVec, Lint, Span};
use syntax::lex::{Kind, Node};

use super::{ActionId, Code, ConditionId, EndRule, Reader, Rule};
use crate::patterns;

const MAX_RULES: usize = 20_000;

/// The conditions that are listed before a rule and before the scopes around it, in rising order;
/// none if there is no list.
type Listed<'a> = Option<&'a [ConditionId]>;

impl Reader<'_> {
    /// Reads a rule, or a scope with all that it holds. Breaks off at a limit.
    pub(super) fn rules(&mut self, node: Node, outer: Listed) -> ControlFlow<()> {
        let own = node.child(Kind::Conditions).map(|list| self.conditions(list, outer));
        let listed = own.as_deref().or(outer);
        if node.kind() == Kind::Rule {
            return self.rule(node, listed);
        }
        for child in node.children() {
            match child.kind() {
                Kind::Rule | Kind::Scope => self.rules(child, listed)?,
                Kind::PercentBlock => self.spec.stray.push(Code::of_block(child.span())),
                _ => {}
            }
        }
        ControlFlow::Continue(())
    }

    fn conditions(&mut self, list: Node, outer: Listed) -> Vec<ConditionId> {
        let mut listed = outer.unwrap_or_default().to_vec();
        if list.child(Kind::Star).is_some() {
            listed.extend(self.spec.conditions.ids());
        }
        // In a list that is not closed, the names may be a pattern that lacks its quotes.
        for name in list.all(Kind::Name).filter(|_| list.child(Kind::Greater).is_some()) {
            listed.extend(self.declared(name.span()));
        }
        listed.sort_unstable();
        listed.dedup();
        listed
    }

    fn declared(&mut self, span: Span) -> Option<ConditionId> {
        let (name, all) = (&self.sources[span], &self.spec.conditions);
        let found = all.ids().find(|&id| all[id].name == name);
        if found.is_none()
            && !self.doubtful.contains(name)
            && !self.diagnostics.is_full(Severity::Error)
        {
            let error = Diagnostic::error(format!("the start condition `{name}` is not declared"))
                .at(span)
                .suggest(name, all.iter().map(|condition| condition.name.as_str()))
                .help(format!("`%x {name}` declares it; text in angle brackets needs quotes"));
            let declaration = self.spec.declare(&format!("%x {name}"));
            self.diagnostics.push(error.fix(format!("declare `{name}`"), declaration));
        }
        found
    }

    fn rule(&mut self, node: Node, listed: Listed) -> ControlFlow<()> {
        let action = ActionId::new(self.spec.actions.len());
        if let Some(end) = node.child(Kind::EndOfFile) {
            self.end_rule(end.span(), listed, action);
        } else if let Some(written) = node.child(Kind::Pattern) {
            let all = &self.spec.conditions;
            let inclusive = || all.ids().filter(|&id| !all[id].exclusive).collect();
            let conditions = listed.map_or_else(inclusive, <[_]>::to_vec);
            let context = patterns::Context {
                sources: self.sources,
                definitions: &self.definitions,
                doubtful: &self.doubtful,
                dialect: self.spec.options.dialect(),
            };
            let pattern = patterns::parse(context, written, &mut self.budget, self.diagnostics);
            if let Some(pattern) = pattern {
                self.spec.rules.push(Rule { span: written.span(), conditions, pattern, action });
            }
        }
        self.action(node);
        let end = Span::new(node.span().end, node.span().end);
        if self.spec.rules.len() + self.spec.end_rules.len() > MAX_RULES {
            let message = format!("the scanner is over the limit of {MAX_RULES} rules");
            self.diagnostics.push(Diagnostic::error(message).at(end));
        } else if !self.budget.is_spent() && !self.diagnostics.is_full(Severity::Error) {
            return ControlFlow::Continue(());
        }
        ControlFlow::Break(())
    }

    /// An `<<EOF>>` without conditions applies to all that have none yet.
    fn end_rule(&mut self, span: Span, listed: Listed, action: ActionId) {
        let mut owners = IdVec::filled(None, self.spec.conditions.len());
        for rule in &self.spec.end_rules {
            rule.conditions.iter().for_each(|&condition| owners[condition] = Some(rule.span));
        }
        let wanted = listed.map_or_else(|| self.spec.conditions.ids().collect(), <[_]>::to_vec);
        let conditions: Vec<ConditionId> =
            wanted.iter().copied().filter(|&condition| owners[condition].is_none()).collect();
        if let Some(first) =
            wanted.iter().find_map(|&condition| owners[condition]).filter(|_| conditions.is_empty())
        {
            let warning =
                Diagnostic::warning(Lint::Useless, "this `<<EOF>>` rule can never run").at(span);
            self.diagnostics.push(warning.see(first, "this earlier one applies instead"));
        }
        self.spec.end_rules.push(EndRule { span, conditions, action });
    }

    /// A broken rule gets an empty action.
    fn action(&mut self, rule: Node) {
        let part = |kind| Some(rule.child(Kind::Action)?.child(kind)?.span());
        self.bar = part(Kind::Bar);
        if let Some(ignored) = part(Kind::Ignored) {
            let message = "what follows `|` on this line is ignored, as in flex";
            let help = "`|` as an action means the next rule's; \
                        inside a pattern it takes no blanks around it";
            self.diagnostics.push(Diagnostic::warning(Lint::Other, message).at(ignored).help(help));
        } else if self.bar.is_none() {
            let code = part(Kind::Code).or(part(Kind::PercentBlock).map(|block| block.inside(2)));
            self.spec.actions.push(code.unwrap_or(Span::new(rule.span().end, rule.span().end)));
        }
    }
}
