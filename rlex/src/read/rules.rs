//! The second section of a `.l` file: rules, scopes and actions.

use shared::diagnostic::Severity;
use shared::{Diagnostic, Id, Lint, Span};

use super::cursor::{add_code_line, is_blank};
use super::{ActionId, ConditionId, EndRule, Reader, Rule};
use crate::patterns;

const MAX_RULES: usize = 20_000;
const MAX_SCOPES: usize = 200;

/// An open `<A,B>{`.
struct Scope {
    brace: Span,
    /// Its own conditions and those of the scopes around it, if any has a list.
    conditions: Option<Vec<ConditionId>>,
}

#[derive(Default)]
struct Progress {
    scopes: Vec<Scope>,
    /// Whether a rule or a scope has been seen. From then on, indentation does not make code.
    started: bool,
    /// A `|` action that waits for the next rule's.
    bar: Option<Span>,
    /// How much more pattern there may be, once definitions are expanded.
    budget: patterns::Budget,
}

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        let mut progress = Progress::default();
        while !self.cursor.is_done() && !self.diagnostics.is_full(Severity::Error) {
            if let Some(error) = self.misplaced_function() {
                return self.diagnostics.push(error);
            } else if self.cursor.rest().trim_start_matches(is_blank).starts_with("%%") {
                self.cursor.skip_line();
                self.spec.epilogue = Some(self.cursor.remaining());
                break;
            }
            if let Err(error) = self.rule_line(&mut progress) {
                self.diagnostics.push(error);
                self.cursor.skip_line();
            }
            if self.spec.rules.len() + self.spec.end_rules.len() > MAX_RULES {
                let error = Diagnostic::error(format!(
                    "the scanner is over the limit of {MAX_RULES} rules"
                ));
                return self.diagnostics.push(error.at(self.cursor.since(self.cursor.at)));
            } else if progress.budget.is_spent() {
                return;
            }
        }
        if let Some(bar) = progress.bar {
            self.diagnostics.push(
                Diagnostic::error("`|` means the action of the next rule, and there is none")
                    .at(bar),
            );
        }
        if let Some(scope) = progress.scopes.last().filter(|_| !self.diagnostics.has_errors()) {
            self.diagnostics.push(syntax::code::never_closed(
                scope.brace,
                "}",
                self.cursor.sources,
                None,
            ));
        }
    }

    /// `fn main() {` would be the pattern `fn`, with an action that cannot compile.
    fn misplaced_function(&self) -> Option<Diagnostic> {
        let rest = self.cursor.rest();
        let after = ["fn ", "int ", "void "].iter().find_map(|start| rest.strip_prefix(start))?;
        let line = after.lines().next()?.trim();
        let (name, _) = line.split_once('(')?;
        let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.is_empty();
        let opens_body = rest.starts_with("fn ")
            && is_name
            && !shared::names::is_keyword(name)
            && line.ends_with(") {");
        let span = Span::new(self.cursor.at, self.cursor.at + rest.lines().next()?.len());
        let error = Diagnostic::error("code among the rules").at(span);
        (matches!(name, "main" | "yywrap") || opens_body)
            .then(|| error.help("put a line with `%%` between the last rule and the code"))
    }

    /// Reads one thing that starts a line, or that follows a comment or a scope's brace.
    fn rule_line(&mut self, progress: &mut Progress) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        let starts_line = self.cursor.sources.text()[..start].ends_with('\n');
        let indented = self.cursor.skip_blanks() && starts_line;
        if self.cursor.take("\n") || self.cursor.is_done() {
            Ok(())
        } else if self.cursor.rest().starts_with("%{") {
            let code = self.cursor.percent_block()?;
            if progress.started { &mut self.spec.stray } else { &mut self.spec.entry }.push(code);
            Ok(())
        } else if indented && !progress.started {
            self.cursor.at = start;
            add_code_line(self.cursor.sources, &mut self.spec.entry, self.cursor.code_line());
            Ok(())
        } else if self.cursor.skip_comment()? {
            Ok(())
        } else if self.cursor.take("}") {
            let error = Diagnostic::error("this `}` closes no scope")
                .at(self.cursor.since(self.cursor.at - 1));
            progress
                .scopes
                .pop()
                .map(drop)
                .ok_or(error.help("the character itself is written \"}\""))
        } else {
            progress.started = true;
            self.rule(progress)
        }
    }

    fn rule(&mut self, progress: &mut Progress) -> Result<(), Diagnostic> {
        let listed = self.condition_list()?;
        let outer = progress.scopes.last().and_then(|scope| scope.conditions.as_ref());
        let mut conditions: Vec<ConditionId> =
            listed.iter().chain(outer).flatten().copied().collect();
        conditions.sort_unstable();
        conditions.dedup();
        let qualified = listed.is_some() || outer.is_some();

        let start = self.cursor.at;
        if self.cursor.rest().starts_with('{') && patterns::reference(self.cursor.rest()).is_none()
        {
            // flex lets a scope go without conditions; more often, this is a misplaced action.
            let lacks_action = self.spec.actions.last().is_some_and(|action| action.is_empty());
            let is_alone = self.cursor.rest().lines().next().is_some_and(|line| line.trim() == "{");
            if listed.is_none() && (lacks_action || !is_alone) {
                let error = Diagnostic::error("an action without a pattern")
                    .at(Span::new(start, start + 1));
                self.cursor.action()?;
                return Err(error.help("an action starts on the line of its pattern; the character itself is written \"{\""));
            }
            self.cursor.take("{");
            if progress.scopes.len() == MAX_SCOPES {
                let message = format!("scopes are over the nesting limit of {MAX_SCOPES}");
                return Err(Diagnostic::error(message).at(self.cursor.since(start)));
            }
            let conditions = qualified.then_some(conditions);
            progress.scopes.push(Scope { brace: self.cursor.since(start), conditions });
            return Ok(());
        }

        let action = ActionId::new(self.spec.actions.len());
        if self.cursor.take("<<EOF>>") {
            self.end_rule(self.cursor.since(start), qualified.then_some(conditions), action);
        } else {
            if !qualified {
                conditions.extend(
                    self.spec
                        .conditions
                        .enumerate()
                        .filter(|(_, condition)| !condition.exclusive)
                        .map(|(id, _)| id),
                );
            }
            let context = patterns::Context {
                sources: self.cursor.sources,
                definitions: &self.definitions,
                options: &self.spec.options,
            };
            match patterns::parse(
                context,
                self.cursor.remaining(),
                &mut progress.budget,
                self.diagnostics,
            ) {
                Ok((pattern, span)) => {
                    self.cursor.at = span.end;
                    self.spec.rules.push(Rule { span, conditions, pattern, action });
                }
                Err(error) => {
                    self.diagnostics.push(error);
                    self.skip_to_action();
                }
            }
        }
        self.action(progress)
    }

    /// After a bad pattern, finds an action in braces so that its lines are not taken for rules.
    fn skip_to_action(&mut self) {
        let line = self.cursor.rest().lines().next().unwrap_or_default();
        let opens_block = |&(at, _): &(usize, &str)| {
            line[..at].ends_with(is_blank) || line[at + 1..].trim().is_empty()
        };
        self.cursor.at +=
            line.match_indices('{').find(opens_block).map_or(line.len(), |(at, _)| at);
    }

    fn condition_list(&mut self) -> Result<Option<Vec<ConditionId>>, Diagnostic> {
        if self.cursor.rest().starts_with("<<EOF>>") || !self.cursor.take("<") {
            return Ok(None);
        }
        let mut listed = Vec::new();
        loop {
            self.cursor.take_while(char::is_whitespace);
            if self.cursor.take("*") {
                listed = self.spec.conditions.ids().collect();
            } else {
                let quote = "a pattern that starts with `<` needs quotes, as in \"<=\"";
                let name = self.cursor.name().ok_or_else(|| {
                    self.cursor.expected("a start condition after `<`").help(quote)
                })?;
                match self
                    .spec
                    .conditions
                    .enumerate()
                    .find(|(_, condition)| condition.name == name.text)
                {
                    Some((id, _)) => listed.push(id),
                    None if self.diagnostics.is_full(Severity::Error) => {}
                    None => self.diagnostics.push(
                        Diagnostic::error(format!(
                            "the start condition `{}` is not declared",
                            name.text
                        ))
                        .at(name.span)
                        .suggest(
                            &name.text,
                            self.spec.conditions.iter().map(|condition| condition.name.as_str()),
                        )
                        .help(format!(
                            "`%x {}` declares it; text in angle brackets needs quotes",
                            name.text
                        )),
                    ),
                }
            }
            self.cursor.skip_blanks();
            if self.cursor.take(">") {
                self.cursor.take_while(|c| c.is_ascii_whitespace());
                return Ok(Some(listed));
            } else if !self.cursor.take(",") {
                return Err(self.cursor.expected("`,` or `>`"));
            }
            self.cursor.take("\\\n");
        }
    }

    /// An `<<EOF>>` without conditions applies to all that have none yet.
    fn end_rule(&mut self, span: Span, listed: Option<Vec<ConditionId>>, action: ActionId) {
        let mut owners = shared::IdVec::filled(None, self.spec.conditions.len());
        for rule in &self.spec.end_rules {
            rule.conditions.iter().for_each(|&condition| owners[condition] = Some(rule.span));
        }
        let wanted = listed.clone().unwrap_or_else(|| self.spec.conditions.ids().collect());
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

    fn action(&mut self, progress: &mut Progress) -> Result<(), Diagnostic> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        if self.cursor.take("|") {
            let bar = self.cursor.since(start);
            let help = "`|` as an action means the next rule's; inside a pattern it takes no blanks around it";
            if !self.cursor.only_comments_left()? {
                let rest = self.cursor.take_while(|c| c != '\n');
                let message = "what follows `|` on this line is ignored, as in flex";
                self.diagnostics
                    .push(Diagnostic::warning(Lint::Other, message).at(rest).help(help));
            }
            progress.bar = Some(bar);
            return Ok(());
        }
        progress.bar = None;
        let code = if self.cursor.rest().starts_with("%{") {
            self.cursor.percent_block().map(|code| code.body)
        } else {
            self.cursor.action()
        };
        self.spec.actions.push(code.clone().unwrap_or(Span::new(start, start)));
        code.map(drop)
    }
}
