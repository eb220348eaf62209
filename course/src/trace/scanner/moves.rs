//! A scan, move by move: the states that each token goes through, how far the scanner backs up, and
//! why its rule wins.

use rlex::read::RuleId;
use serde_json::{Value, json};
use shared::Diagnostic;

use crate::Format;
use crate::document::{Block, Document, Line, Section, Table, phrase};
use crate::scanner::machine::{NodeId, visible};
use crate::scanner::{self, Study, number};

/// Of one token. The middle of a longer way is left out.
const MAX_MOVES: usize = 24;
/// Of all tokens together: a scanner that backs up far reads its input many times.
const MAX_READ: usize = 5_000_000;

/// What the scanner itself has found.
pub struct Match {
    /// The place of its start state among a machine's.
    pub start: usize,
    pub rule: RuleId,
    pub text: Vec<u8>,
    /// The offset after it.
    pub end: usize,
    pub line: usize,
    pub column: usize,
    /// What its action returns.
    pub token: Option<String>,
}

/// The way of one match through the DFA.
struct Walk<'a> {
    study: &'a Study<'a>,
    found: &'a Match,
    /// Each byte, and the state that it leads to.
    moves: Vec<(u8, NodeId)>,
    /// The byte that has no edge. None at the end of the input.
    stop: Option<u8>,
    /// How many of the moves lead to the last accepting state.
    accepted: usize,
}

impl<'a> Walk<'a> {
    fn of(study: &'a Study, input: &[u8], found: &'a Match) -> Walk<'a> {
        let (dfa, mut moves) = (&study.dfa, Vec::new());
        let mut state = dfa.starts[found.start];
        let mut bytes =
            found.text.iter().chain(input.get(found.end..).unwrap_or_default()).copied();
        let stop = bytes.find(|&byte| {
            let next = dfa.next(state, byte);
            moves.extend(next.inspect(|&next| state = next).map(|next| (byte, next)));
            next.is_none()
        });
        let last = moves.iter().rposition(|&(_, state)| !dfa.nodes[state].accepts.is_empty());
        Walk { study, found, moves, stop, accepted: last.map_or(0, |last| last + 1) }
    }

    fn name(&self, state: NodeId) -> &str {
        &self.study.dfa.nodes[state].name
    }

    fn is_default(&self) -> bool {
        self.found.rule == self.study.spec.default_rule()
    }

    fn backed_up(&self) -> usize {
        self.moves.len().saturating_sub(self.found.text.len())
    }

    fn why(&self) -> String {
        let accepts = |&(_, state): &(u8, NodeId)| &self.study.dfa.nodes[state].accepts;
        let own = self.found.rule;
        let rival = |&&rule: &&RuleId| rule != own;
        let Some((last, earlier)) =
            self.moves[..self.accepted].split_last().filter(|_| !self.is_default())
        else {
            return "no rule matches, so the default rule copies one character".to_owned();
        };
        let shorter = earlier.iter().rev().find_map(|step| accepts(step).iter().find(rival));
        match (accepts(last).iter().find(rival), shorter) {
            (Some(&other), _) if other > own => {
                format!("rule {} matches as much, but comes later", number(other))
            }
            (Some(&other), _) => format!("rule {} has matched nothing here already", number(other)),
            (None, Some(&other)) => {
                format!("the longest match; rule {} matches less", number(other))
            }
            (None, None) => "the only rule that matches".to_owned(),
        }
    }

    fn path(&self) -> Line {
        let start = self.name(self.study.dfa.starts[self.found.start]).to_owned();
        let step = |(at, &(byte, state)): (usize, &(u8, NodeId))| {
            let name = self.name(state);
            let name =
                if at + 1 == self.accepted { format!("«{name}»") } else { name.to_owned() };
            format!("-{}-> {name}", visible(byte))
        };
        let mut steps =
            Vec::from_iter([start].into_iter().chain(self.moves.iter().enumerate().map(step)));
        if steps.len() > MAX_MOVES {
            steps.splice(MAX_MOVES / 2..steps.len() - MAX_MOVES / 2, ["...".to_owned()]);
        }
        Line::code(steps.join(" "))
    }

    fn row(&self) -> Vec<Line> {
        let Match { line, column, rule, text, token, .. } = self.found;
        let stop = self.stop.map_or("the end".into(), |byte| Line::code(visible(byte)));
        let back = Some(self.backed_up()).filter(|&count| count > 0);
        let text = String::from_iter(
            text.iter()
                .take(MAX_MOVES)
                .map(|&byte| visible(byte))
                .chain(text.get(MAX_MOVES).map(|_| "...".into())),
        );
        let winner =
            if self.is_default() { Line::default() } else { format!("{}: ", number(*rule)).into() };
        vec![
            format!("{line}:{column}").into(),
            self.path(),
            stop,
            back.map_or(String::new(), |count| count.to_string()).into(),
            Line::code(text),
            Line::code(token.clone().unwrap_or_default()),
            phrase![winner, self.why()],
        ]
    }

    fn json(&self) -> Value {
        let Match { line, column, rule, text, token, start, .. } = self.found;
        let states =
            [self.study.dfa.starts[*start]].into_iter().chain(self.moves.iter().map(|it| it.1));
        json!({
            "line": line,
            "column": column,
            "text": String::from_utf8_lossy(text),
            "token": token,
            "rule": (!self.is_default()).then(|| number(*rule)),
            "reason": self.why(),
            "states": Value::from_iter(states.map(|state| self.name(state))),
            "last_accepting": (self.accepted > 0).then_some(self.accepted),
            "backed_up": self.backed_up(),
        })
    }
}

pub fn show(
    study: &Study,
    input: &[u8],
    matches: &[Match],
    format: Format,
) -> Result<String, Diagnostic> {
    let mut read = 0;
    let walk = |found| {
        let walk = Walk::of(study, input, found);
        read += walk.moves.len();
        let error = || {
            Diagnostic::error(format!(
                "the scan has over {MAX_READ} moves, which is too many to show"
            ))
        };
        (read <= MAX_READ).then_some(walk).ok_or_else(error)
    };
    let walks: Vec<Walk> = matches.iter().map(walk).collect::<Result<_, _>>()?;
    if format == Format::Json {
        return Ok(format!(
            "{:#}\n",
            json!({ "matches": Value::from_iter(walks.iter().map(Walk::json)) })
        ));
    }
    let header = ["At", "States", "Stops at", "Backs up", "Text", "Token", "Rule, and why"];
    let mut moves =
        Section::new("Moves", vec![Block::Table(Table::new(&header, walks.iter().map(Walk::row)))]);
    moves.say("The states are those of the subset construction. The last accepting one stands between « and ».");
    let mut sections = vec![scanner::rules(study), moves];
    sections.extend((format == Format::Html).then(|| scanner::dfa(study)));
    format.render(&Document { title: format!("{}: scan", study.name), sections })
}
