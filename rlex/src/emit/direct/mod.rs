//! Writes the automaton as code.
//!
//! Needs a plan whose layout has an item for every node that a jump leads to. In what it writes,
//! every path through a state ends in `return`, `break` or `continue`, and a rule leaves as a constant
//! wherever it can, so that rustc jumps straight from each match to its action. No variable, label or
//! `mut` is written that is not used, so the code needs no `allow`.

mod bytes;
mod code;

use rustc_hash::FxHashMap;
use shared::output::{Template, Writer};
use shared::{Id, IdVec, emit, escape, features, paste};

use super::Scanner;
use super::plain::Plain;
use super::tables::numbers;
use crate::optimise::byte_set::ByteSet;
use crate::optimise::keywords::Keywords;
use crate::optimise::layout::{Item, Layout, NodeId};
use crate::optimise::{Direct, Node, State, Target};
use crate::read::{ConditionId, RuleId};
use crate::runtime::Features;
use crate::runtime::keywords::Hash;
use bytes::Tests;
use code::Code;

features! {
    /// What the states need of the function around them.
    struct Locals {
        /// Some token may have to be left to the careful matcher before it is looked at.
        careful,
        first,
        /// `at` is assigned.
        moves,
        /// `start` is assigned.
        restarts,
        /// Some loop has several entries.
        entries,
        peeks,
    }
}

const FUNCTION: Template<Locals> = Template::new(
    "
    impl<S: Stream> Scanner<'_, S> {
        /// The automaton as code. Gives the next token's rule, and the start and end of its text.
        /// Sets `first` where the action is `return yytext[0]`. // if first
        #[inline(always)]
        fn yy_direct(&mut self, first: &mut u8) -> (Rule, usize, usize) { // if first
        fn yy_direct(&mut self) -> (Rule, usize, usize) { // if !first
            let buffer = &self.yy_input.buffer[..];
            let mut start = self.yy_input.next; // if restarts
            let start = self.yy_input.next; // if !restarts
            // if entries
            // The state at which a loop of several is to be entered.
            let mut entry;
            // end
            let why = 'token: loop {
                // if careful
                if self.yy_input.next < self.yy_input.careful {
                    break GIVE_UP;
                }
                // end
                let mut at = start; // if moves
                let at = start; // if !moves
                // if peeks
                macro_rules! peek {
                    () => {{ let Some(&byte) = buffer.get(at) else { break 'token STARVED }; byte }};
                }
                // end
                #states
            };
            let rule = self.yy_match_rarely(&Tables, start, why);
            *first = self.yy_input.text().first().map_or(0, |&byte| byte); // if first
            (rule, self.yy_input.start, self.yy_input.next)
        }
    }",
);

const FIRST: &str = "*first = buffer[start];";

/// Direct code, ready to be pasted.
pub struct Matcher<'a> {
    scanner: &'a Scanner<'a>,
    direct: &'a Direct,
    /// The rules that need not leave the matcher, since nothing is done for them.
    skipped: IdVec<RuleId, bool>,
    plain: &'a IdVec<RuleId, Option<Plain<'a>>>,
    /// For each node, a text that leads to it.
    examples: IdVec<NodeId, Vec<u8>>,
    jumps: FxHashMap<NodeId, Jump<'a>>,
    code: Code,
    tests: Tests,
    locals: Locals,
    gives_up: bool,
    /// The tables of keywords that the code looks at.
    lookups: Vec<usize>,
}

/// How to get to a node from the code that is being written.
#[derive(Clone, Copy)]
enum Jump<'a> {
    Inline(&'a Item),
    Break(&'a Item),
    Continue(&'a Item),
}

/// One way out of a state.
struct Arm {
    pattern: String,
    /// Whether the byte becomes part of the text.
    takes: bool,
    target: Target,
}

impl<'a> Matcher<'a> {
    /// `careful` says whether the run-time code can ever ask for the careful matcher.
    pub fn new(
        scanner: &'a Scanner<'a>,
        direct: &'a Direct,
        plain: &'a IdVec<RuleId, Option<Plain<'a>>>,
        careful: bool,
    ) -> Matcher<'a> {
        let first = plain.iter().any(|plain| matches!(plain, Some(Plain::FirstByte)));
        let mut matcher = Matcher {
            scanner,
            direct,
            skipped: scanner.skipped(),
            plain,
            examples: direct.examples(),
            jumps: FxHashMap::default(),
            code: Code::default(),
            tests: Tests::default(),
            locals: Locals { careful, first, ..Locals::default() },
            gives_up: careful,
            lookups: Vec::new(),
        };
        matcher.layout(&direct.layout, &[NodeId(0)]);
        matcher
    }

    /// `features`, with what this code needs of the run-time code.
    pub fn needs(&self, features: Features) -> Features {
        Features {
            direct: true,
            plain: self.gives_up,
            keywords: !self.lookups.is_empty(),
            first: self.locals.first,
            ..self.tests.needs(features)
        }
    }

    pub fn emit(&self, out: &mut Writer) {
        paste!(out, FUNCTION, &self.locals; states => out.block(&self.code.text));
        self.tests.emit_sets(out);
        for (index, keywords) in self.direct.keywords.iter().enumerate() {
            if self.lookups.contains(&index) {
                keyword_table(out, index, keywords);
            }
        }
    }

    /// Writes `layout`, starting at one of `entries`. Nothing jumps to those from within.
    fn layout(&mut self, layout: &'a Layout, entries: &[NodeId]) {
        let items = || layout.0.iter().filter(|item| !entries.contains(&item.entries[0]));
        for item in items() {
            let jump = if item.inline { Jump::Inline(item) } else { Jump::Break(item) };
            self.jumps.extend(item.entries.iter().map(|&entry| (entry, jump)));
        }
        let joins: Vec<&Item> = items().filter(|item| !item.inline).collect();
        let label = |item: &&Item| format!("'to_{}", item.entries[0]);
        if !joins.is_empty() {
            self.code.open_labelled(&joins.iter().rev().map(label).collect::<Vec<_>>());
        }
        let (last, others) = entries.split_last().expect("a layout has an entry");
        for &entry in others {
            self.code.open(&format!("if entry == {entry}"));
            self.node(entry);
            self.code.close();
        }
        self.node(*last);
        for item in &joins {
            let example = shortened(&self.examples[item.entries[0]].escape_ascii().to_string());
            self.code.pass_label(&format!("{}, as after \"{example}\"", label(item)));
            self.item(item);
        }
        if !joins.is_empty() {
            self.code.close_labelled();
        }
    }

    fn item(&mut self, item: &'a Item) {
        let Some(body) = &item.body else { return self.node(item.entries[0]) };
        self.code.open(&format!("'loop_{}: loop", item.entries[0]));
        self.jumps.extend(item.entries.iter().map(|&entry| (entry, Jump::Continue(item))));
        self.layout(body, &item.entries);
        self.code.close();
    }

    fn node(&mut self, id: NodeId) {
        match self.direct.nodes[id] {
            Node::Start(ref targets) => self.start(targets),
            Node::State(ref state) => self.state(state),
            Node::Keywords { table, back } => self.lookup(table, back),
        }
    }

    fn lookup(&mut self, table: usize, back: usize) {
        let Keywords { host, words, .. } = &self.direct.keywords[table];
        if words.iter().map(|&(_, rule)| rule).chain([*host]).any(|rule| self.wants_first(rule)) {
            self.code.line(FIRST);
        }
        let (end, tables) =
            (end(false, back), format!("&OPENINGS_{table}, &SLOTS_{table}, &KEYWORDS_{table}"));
        self.code.open(&format!("match HASH_{table}.find({tables}, buffer, start, {end})"));
        self.code
            .remarked(&format!("Some((true, rule)) => return (rule, start, {end}),"), "a keyword");
        self.code
            .remarked(&format!("Some(_) => return ({host}, start, {end}),"), &self.name(*host));
        self.code.line("None => break 'token GIVE_UP,");
        self.code.close();
        self.lookups.push(table);
        self.gives_up = true;
    }

    /// `targets` has two for each start condition, the second for the start of a line.
    fn start(&mut self, targets: &[Target]) {
        let is_anchored = targets.chunks(2).any(|pair| pair[0] != pair[1]);
        let situation = |index: usize| {
            let condition = self.scanner.condition_pattern(ConditionId::new(index / 2), "super::");
            if is_anchored { format!("({condition}, {})", index % 2 == 1) } else { condition }
        };
        let mut arms: Vec<Arm> = Vec::new();
        for (index, &target) in targets.iter().enumerate().step_by(if is_anchored { 1 } else { 2 })
        {
            match arms.iter_mut().find(|arm| arm.target == target) {
                Some(arm) => arm.pattern += &format!(" | {}", situation(index)),
                None => arms.push(Arm { pattern: situation(index), takes: false, target }),
            }
        }
        arms[0].pattern = "_".to_owned();
        arms.rotate_left(1);
        match &arms[..] {
            [only] => self.go(only),
            _ if is_anchored => self.choice(
                "(self.yy_condition, buffer.get(at.wrapping_sub(1)).is_none_or(|&byte| byte == b'\\n'))",
                &arms,
            ),
            _ => self.choice("self.yy_condition", &arms),
        }
    }

    fn state(&mut self, state: &State) {
        self.tests.pass_blanks(&mut self.code, state.blanks);
        self.tests.pass_run(&mut self.code, state.run, state.closer);
        self.locals.restarts |= !state.blanks.is_empty();
        self.locals.moves |= !state.blanks.is_empty() || !state.run.is_empty();

        let edges = state.edges.iter().map(|&(bytes, target)| (bytes, true, target));
        let rest =
            Some((state.rest(), false, state.otherwise)).filter(|(rest, ..)| !rest.is_empty());
        let mut ways: Vec<(ByteSet, bool, Target)> = edges.chain(rest).collect();
        ways.sort_by_key(|(bytes, ..)| bytes.len());
        // Where a run takes every byte, only the end of the buffer can follow it.
        let (_, takes, target) = ways.pop().unwrap_or((ByteSet::default(), false, Target::GiveUp));
        let widest = Arm { pattern: "_".to_owned(), takes, target };
        if ways.is_empty() {
            self.code.line("if at >= buffer.len() { break 'token STARVED; }");
            return self.go(&widest);
        }
        let is_branchy = ways.len() > 3;
        let arm = |(bytes, takes, target)| Arm {
            pattern: self.tests.pattern(bytes, is_branchy),
            takes,
            target,
        };
        let arms: Vec<Arm> = ways.into_iter().map(arm).chain([widest]).collect();
        self.locals.peeks = true;
        self.choice("peek!()", &arms);
    }

    /// Where just one arm has code of its own, that follows the `match`. This keeps a chain of
    /// states, as for a word, from nesting.
    fn choice(&mut self, subject: &str, arms: &[Arm]) {
        let inline: Vec<&'a Item> = arms.iter().filter_map(|arm| self.inline(arm)).collect();
        self.code.open(&format!("match {subject}"));
        for arm in arms {
            let Arm { pattern, takes, .. } = arm;
            if self.inline(arm).is_none() {
                let (steps, remark) = self.jump(arm);
                let body = match &steps[..] {
                    [only] => format!("{only},"),
                    _ => format!("{{ {} }}", steps.join("; ")),
                };
                self.code.remarked(&format!("{pattern} => {body}"), &remark);
            } else if inline.len() == 1 {
                self.code.line(&format!("{pattern} => {}", if *takes { "at += 1," } else { "{}" }));
                self.locals.moves |= takes;
            } else {
                self.code.open(&format!("{pattern} =>"));
                self.go(arm);
                self.code.close();
            }
        }
        self.code.close();
        if let [only] = inline[..] {
            self.item(only);
        }
    }

    /// Takes `arm`, whatever its pattern.
    fn go(&mut self, arm: &Arm) {
        let Some(item) = self.inline(arm) else {
            let (steps, remark) = self.jump(arm);
            return self.code.remarked(&format!("{};", steps.join("; ")), &remark);
        };
        if arm.takes {
            self.code.line("at += 1;");
            self.locals.moves = true;
        }
        self.item(item);
    }

    /// The item whose code stands in the place of the jump, if no other leads to it.
    fn inline(&self, arm: &Arm) -> Option<&'a Item> {
        let Target::Node(node) = arm.target else { return None };
        if let Jump::Inline(item) = self.jumps[&node] { Some(item) } else { None }
    }

    /// The statements of an arm that is not inline, and the pattern of the rule that it accepts.
    fn jump(&mut self, &Arm { takes, target, .. }: &Arm) -> (Vec<String>, String) {
        let mut steps = Vec::new();
        match target {
            Target::GiveUp => {
                self.gives_up = true;
                steps.push("break 'token GIVE_UP".to_owned());
            }
            Target::Accept { rule, back } => {
                let end = end(takes, back);
                if self.skipped[rule] {
                    self.locals.restarts = true;
                    steps.extend([format!("start = {end}"), "continue 'token".to_owned()]);
                } else {
                    steps.extend(self.wants_first(rule).then(|| FIRST.replace(';', "")));
                    steps.push(format!("return ({rule}, start, {end})"));
                }
                return (steps, self.name(rule));
            }
            Target::Node(node) => {
                let (item, jump) = match self.jumps[&node] {
                    Jump::Inline(item) | Jump::Break(item) => (item, "break 'to"),
                    Jump::Continue(item) => (item, "continue 'loop"),
                };
                self.locals.moves |= takes;
                self.locals.entries |= item.entries.len() > 1;
                steps.extend(takes.then(|| "at += 1".to_owned()));
                steps.extend((item.entries.len() > 1).then(|| format!("entry = {node}")));
                steps.push(format!("{jump}_{}", item.entries[0]));
            }
        }
        (steps, String::new())
    }

    fn wants_first(&self, rule: RuleId) -> bool {
        matches!((**self.plain).get(rule.index()), Some(Some(Plain::FirstByte)))
    }

    /// The start of a rule's pattern.
    fn name(&self, rule: RuleId) -> String {
        match self.scanner.spec.rules.get(rule.index()) {
            Some(rule) => shortened(&escape::comment(&self.scanner.sources[rule.span])),
            None => "the default rule".to_owned(),
        }
    }
}

/// Where the text ends, if that is `back` bytes before the end of what has been taken.
fn end(takes: bool, back: usize) -> String {
    match back.checked_sub(usize::from(takes)) {
        None => "at + 1".to_owned(),
        Some(0) => "at".to_owned(),
        Some(back) => format!("at - {back}"),
    }
}

fn shortened(text: &str) -> String {
    const MAX_LENGTH: usize = 22;
    match text.char_indices().nth(MAX_LENGTH) {
        Some((cut, _)) if text[cut..].chars().count() > 3 => format!("{}...", &text[..cut]),
        _ => text.to_owned(),
    }
}

fn keyword_table(out: &mut Writer, index: usize, keywords: &Keywords) {
    let Keywords { host, words, hash: Hash { multiplier, bits, folds, wide }, slots } = keywords;
    let fields = format!("multiplier: {multiplier:#x}, bits: {bits}, folds: {folds}, wide: {wide}");
    out.blank();
    emit!(out, "/// The keywords that rule {host} would match as well, for `Hash::find`.");
    emit!(out, "static KEYWORDS_{index}: [Keyword; {}] = [", words.len() + 1);
    emit!(out, "Keyword::new(b\"\", 0, {host}),");
    for (word, rule) in words {
        emit!(
            out,
            "Keyword::new(b\"{}\", {:#x}, {rule}),",
            word.text.escape_ascii(),
            word.caseless
        );
    }
    out.line("];");
    emit!(out, "const HASH_{index}: Hash = Hash {{ {fields} }};");
    numbers(out, &format!("OPENINGS_{index}"), &keywords.openings());
    numbers(out, &format!("SLOTS_{index}"), slots);
}
