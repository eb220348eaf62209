//! Follows the plan for direct code as its Rust would, and holds each answer against the table.

use fastrand::Rng;
use rlex::analysis::Analysis;
use rlex::optimise::layout::NodeId;
use rlex::optimise::{self, Direct, Node, State, Target};
use rlex::read::RuleId;
use rlex::runtime::automaton::Automaton;
use rlex::runtime::input::Input;
use rlex::runtime::keywords::Keyword;
use rlex::runtime::matcher;
use rlex::runtime::stream::NoStream;
use shared::{Id, IdVec};

use crate::scanner::Scanner;

/// A rule, and the start and end of its text.
type Token = (RuleId, usize, usize);

/// Tries random places in `text`, in random situations. Gives how often the plan had an answer.
pub fn check(scanner: &Scanner, analysis: &Analysis, text: &[u8], random: &mut Rng) -> usize {
    let automaton = &analysis.automaton;
    let is_skipped = |rule: RuleId| matches!(scanner.action(rule.index()), Some((_, [])));
    let skipped: IdVec<RuleId, bool> = automaton.splits.ids().map(is_skipped).collect();
    let Some(direct) = optimise::direct(analysis, &skipped) else { return 0 };
    let by_table = |situation: usize, at: usize| {
        let (input, start) =
            (&mut Input::<NoStream>::of_slice(&text[at..]), Automaton::start(automaton, situation));
        let (rule, length) = matcher::longest(automaton, input, start).unwrap().unwrap();
        (RuleId::new(rule), at, at + length)
    };
    let mut answers = 0;
    for _ in 0..200 {
        let (situation, at) = (random.usize(..automaton.token_starts), random.usize(..text.len()));
        let Some(answer) = follow(&direct, text, situation, at) else { continue };
        let mut expected = by_table(situation, at);
        // The plan may pass over blanks, which must then be tokens for which nothing is done.
        while expected.1 < answer.1 && skipped[expected.0] {
            expected = by_table(situation, expected.2);
        }
        assert_eq!(answer, expected, "from byte {at} in situation {situation}");
        answers += 1;
    }
    answers
}

/// None where the plan gives up, or needs more than `text`.
fn follow(direct: &Direct, text: &[u8], situation: usize, mut at: usize) -> Option<Token> {
    let (mut target, mut start) = (Target::Node(NodeId(0)), at);
    loop {
        let node = match target {
            Target::Node(node) => &direct.nodes[node],
            Target::Accept { rule, back } => return Some((rule, start, at - back)),
            Target::GiveUp => return None,
        };
        target = match node {
            Node::Start(targets) => targets[situation],
            Node::State(State { blanks, run, closer, edges, otherwise }) => {
                while blanks.contains(*text.get(at)?) {
                    (start, at) = (at + 1, at + 1);
                }
                let is_passed =
                    |pair: &[u8]| closer.is_some_and(|it| pair[0] == it[0] && pair != it);
                while run.contains(*text.get(at)?) || is_passed(text.get(at..at + 2)?) {
                    at += 1;
                }
                let edge = edges.iter().find(|(bytes, _)| bytes.contains(text[at]));
                at += usize::from(edge.is_some());
                edge.map_or(*otherwise, |&(_, target)| target)
            }
            &Node::Keywords { table, back } => {
                let table = &direct.keywords[table];
                let mut keywords = vec![Keyword::new(b"", 0, table.host.index())];
                let words = table.words.iter();
                keywords.extend(
                    words.map(|(word, rule)| Keyword::new(&word.text, word.caseless, rule.index())),
                );
                let slots: Vec<u16> = table.slots.iter().map(|&slot| slot as u16).collect();
                let found = table.hash.find(
                    &table.openings(),
                    &slots,
                    &keywords,
                    text,
                    start,
                    at - back,
                )?;
                Target::Accept {
                    rule: if found.0 { RuleId::new(found.1) } else { table.host },
                    back,
                }
            }
        };
    }
}
