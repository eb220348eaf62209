//! Thompson's construction (1968), with the states numbered as in the dragon book.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use rlex::read::{RuleId, Spec};
use shared::{Diagnostic, IdVec};

use super::machine::{Machine, Node, NodeId};

const MAX_STATES: usize = 20_000;

/// Trailing context is part of its pattern here, and there is no default rule.
pub fn nfa(spec: &Spec) -> Result<Machine, Diagnostic> {
    let active = |at: usize| {
        let is_active = move |rule: &rlex::read::Rule| {
            rule.conditions.iter().any(|it| it.0 as usize == at / 2)
                && (at % 2 == 1 || !rule.pattern.at_line_start)
        };
        Vec::from_iter(spec.rules.ids().filter(|&id| is_active(&spec.rules[id])))
    };
    let situations = Vec::from_iter((0..2 * spec.conditions.len()).map(active));
    let mut nfa = Machine::default();
    // A lone rule needs no state to choose it.
    let is_lone = spec.rules.len() == 1 && situations.iter().all(|rules| rules.len() == 1);
    for (at, rules) in situations.iter().enumerate() {
        let same = situations[..at].iter().position(|other| other == rules);
        let start = same.map(|at| nfa.starts[at]).unwrap_or_else(|| nfa.add());
        nfa.starts.push(start);
    }
    let mut firsts: IdVec<RuleId, NodeId> = IdVec::new();
    for (id, rule) in spec.rules.enumerate() {
        let first = if is_lone { nfa.starts[0] } else { nfa.add() };
        let last = nfa.piece(&rule.pattern.whole(), first).ok_or_else(|| {
            let message =
                format!("the NFA has over {MAX_STATES} states, which is too many to show");
            Diagnostic::error(message).label(rule.span, "it gets there with this rule")
        })?;
        nfa.nodes[last].accepts.push(id);
        firsts.push(first);
    }
    for (start, rules) in nfa.starts.clone().into_iter().zip(situations).filter(|_| !is_lone) {
        nfa.nodes[start].edges = rules.into_iter().map(|rule| (None, firsts[rule])).collect();
    }
    Ok(nfa)
}

impl Machine {
    fn add(&mut self) -> NodeId {
        self.nodes.push(Node { name: self.nodes.len().to_string(), ..Node::default() })
    }

    fn link(&mut self, from: NodeId, to: NodeId) {
        self.nodes[from].edges.push((None, to));
    }

    fn step(&mut self, from: NodeId, bytes: ClassBytes) -> NodeId {
        let to = self.add();
        self.nodes[from].edges.extend((!bytes.ranges().is_empty()).then_some((Some(bytes), to)));
        to
    }

    /// Adds the states for `hir` after `start`, which has no edge yet, and gives the last. None
    /// over the limit.
    fn piece(&mut self, hir: &Hir, start: NodeId) -> Option<NodeId> {
        let range = |first, last| ClassBytes::new([ClassBytesRange::new(first, last)]);
        (self.nodes.len() <= MAX_STATES).then_some(())?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {
                self.around(start, [()], |_, (), first| Some(first))
            }
            HirKind::Literal(text) => {
                Some(text.0.iter().fold(start, |at, &byte| self.step(at, range(byte, byte))))
            }
            HirKind::Class(Class::Bytes(bytes)) => Some(self.step(start, bytes.clone())),
            HirKind::Class(Class::Unicode(class)) => match class.to_byte_class() {
                Some(bytes) => Some(self.step(start, bytes)),
                None => {
                    let encodings =
                        class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end()));
                    self.around(start, encodings, |nfa, encoding, first| {
                        Some(
                            encoding
                                .as_slice()
                                .iter()
                                .fold(first, |at, it| nfa.step(at, range(it.start, it.end))),
                        )
                    })
                }
            },
            HirKind::Capture(group) => self.piece(&group.sub, start),
            HirKind::Concat(parts) => parts.iter().try_fold(start, |at, part| self.piece(part, at)),
            HirKind::Alternation(choices) => self.around(start, choices, Machine::piece),
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                let copies = if max.is_some() { *min } else { min.saturating_sub(1) };
                let at = (0..copies).try_fold(start, |at, _| self.piece(sub, at))?;
                match max {
                    Some(max) => {
                        (*min..*max).try_fold(at, |at, _| self.repeat(sub, at, true, false))
                    }
                    None => self.repeat(sub, at, *min == 0, true),
                }
            }
        }
    }

    /// Goes by ε into each of `choices`, and by ε from each to one new state.
    fn around<T>(
        &mut self,
        start: NodeId,
        choices: impl IntoIterator<Item = T>,
        add: impl Fn(&mut Machine, T, NodeId) -> Option<NodeId>,
    ) -> Option<NodeId> {
        let mut lasts = Vec::new();
        for choice in choices {
            let first = self.add();
            self.link(start, first);
            lasts.push(add(self, choice, first)?);
        }
        let end = self.add();
        lasts.into_iter().for_each(|last| self.link(last, end));
        Some(end)
    }

    fn repeat(
        &mut self,
        sub: &Hir,
        start: NodeId,
        may_skip: bool,
        may_loop: bool,
    ) -> Option<NodeId> {
        let end = self.around(start, [sub], |nfa, sub, first| {
            let last = nfa.piece(sub, first)?;
            nfa.nodes[last].edges.extend(may_loop.then_some((None, first)));
            Some(last)
        })?;
        self.nodes[start].edges.extend(may_skip.then_some((None, end)));
        Some(end)
    }
}
