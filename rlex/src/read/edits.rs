//! Changes to a scanner's text, for fixes.

use shared::{Edit, Sources, Span};
use syntax::lex::{Kind, Node};

use super::{RuleId, Spec};

impl Spec {
    /// The edit that makes the directive `line` the last of the first section.
    pub fn declare(&self, line: &str) -> Option<Edit> {
        (!self.mark.is_empty()).then(|| Edit::insert(self.mark.start, format!("{line}\n")))
    }

    /// The edits that put `rule` before the earlier rule `other`, and before any that share its
    /// action. None if that would change a scope or an action.
    pub fn move_before(&self, sources: &Sources, rule: RuleId, other: RuleId) -> Option<[Edit; 2]> {
        let (moved, target) = (self.run_of(rule)?, self.run_of(other)?);
        let scope = |node: Node| node.parent().map(Node::span);
        if moved.len() > 1
            || moved[0].span() == target[0].span()
            || scope(moved[0]) != scope(target[0])
        {
            return None;
        }
        let (span, place) = (moved[0].span(), target[0].span().start);
        let indentation = |at: usize| {
            let before = &sources[Span::new(self.file.start, at)];
            &before[before.trim_end_matches([' ', '\t']).len()..]
        };
        let line = Span::new(span.start - indentation(span.start).len(), span.end + 1);
        let is_alone =
            [line.start, line.end].iter().all(|&at| sources.text().as_bytes()[at - 1] == b'\n');
        let text = format!("{}\n{}", &sources[span], indentation(place));
        Some([Edit::insert(place, text), Edit::replace(if is_alone { line } else { span }, "")])
    }

    /// The nodes of the rules that are joined to `rule` by `|`, with its own, in order.
    fn run_of(&self, rule: RuleId) -> Option<Vec<Node<'_>>> {
        let action = self.rules[rule].action;
        let rules = self.rules.iter().filter(|it| it.action == action).map(|it| it.span);
        let ends = self.end_rules.iter().filter(|it| it.action == action).map(|it| it.span);
        let mut spans: Vec<Span> = rules.chain(ends).collect();
        spans.sort_unstable();
        let node = |span: Span| self.tree.token_at(span.start)?.enclosing(Kind::Rule);
        spans.into_iter().map(node).collect()
    }
}
