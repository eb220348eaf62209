//! Writes the automaton as code.

use rustc_hash::FxHashMap;
use shared::escape::rust_byte;
use shared::output::Writer;
use shared::{Id, IdVec, emit};

use super::plain::Plain;
use crate::optimise::byte_set::ByteSet;
use crate::optimise::keywords::Keywords;
use crate::optimise::layout::{Item, Layout, NodeId};
use crate::optimise::{Direct, Node, State, Target};
use crate::read::RuleId;
use crate::runtime::vector::Hash;

/// A run is taken 16 bytes at a time if its set is this large, and takes this few comparisons.
const MIN_VECTOR_SET: usize = 24;
const MAX_COMPARISONS: usize = 6;
/// A smaller set is taken 8 bytes at a time if it is one range of this size, as digits are.
const MIN_WORD_SET: usize = 8;

const FIRST: &str = "*first = buffer[start];";

/// `skipped` marks the rules that need not leave the matcher, since nothing is done for them.
///
/// The rule leaves by one exit, as a constant wherever it can, so that rustc jumps straight from
/// each match to its action.
pub fn emit(
    out: &mut Writer,
    direct: &Direct,
    skipped: &IdVec<RuleId, bool>,
    plain: &IdVec<RuleId, Option<Plain>>,
    is_ever_careful: bool,
) {
    out.line("/// Matches the next token, and gives its rule with the start and end of its text.");
    out.line("/// Sets `first` if the action is `return yytext[0]`.");
    out.line("#[inline(always)]\n#[allow(unused_labels, unused_mut, unused_variables, unused_assignments, unused_parens)]");
    out.line("pub fn direct(scanner: &mut Scanner<'_>, first: &mut u8) -> (Rule, usize, usize) {");
    out.line("let (lanes, buffer, condition) = (&mut scanner.yy_lanes, &scanner.yy_input.buffer[..], scanner.yy_condition);");
    out.line(
        "let (mut at, mut start, mut entry) = (scanner.yy_input.next, scanner.yy_input.next, 0);",
    );
    out.line("let why = 'token: loop {");
    out.lines_if(
        is_ever_careful,
        "if scanner.yy_input.next < scanner.yy_input.careful { break GIVE_UP; }",
    );
    out.line("start = at;");
    let mut emitter =
        Emitter { out, direct, skipped, plain, jumps: FxHashMap::default(), sets: Vec::new() };
    emitter.layout(&direct.layout, &[NodeId(0)]);
    let sets = emitter.sets;
    out.line("};\nlet rule = scanner.yy_match_rarely(&Tables, start, why);");
    out.line("*first = scanner.yy_input.text().first().map_or(0, |&byte| byte);");
    out.line("(rule, scanner.yy_input.start, scanner.yy_input.next)\n}\n");
    for (index, set) in sets.iter().enumerate() {
        out.numbers(
            &format!("SET_{index}"),
            &Vec::from_iter((0..=u8::MAX).map(|byte| u32::from(set.contains(byte)))),
        );
    }
    direct
        .keywords
        .iter()
        .enumerate()
        .for_each(|(index, keywords)| keyword_table(out, index, keywords));
}

fn keyword_table(out: &mut Writer, index: usize, keywords: &Keywords) {
    let Keywords { host, words, hash, slots } = keywords;
    let Hash { multiplier, bits, folds, wide } = hash;
    emit!(
        out,
        "const HASH_{index}: Hash = Hash {{ multiplier: {multiplier:#x}, bits: {bits}, folds: {folds}, wide: {wide} }};"
    );
    out.numbers(&format!("OPENINGS_{index}"), &keywords.openings());
    out.numbers(&format!("SLOTS_{index}"), slots);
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
    out.line("];\n");
}

/// How to get to a node from the code that is being written.
#[derive(Clone, Copy)]
enum Jump<'a> {
    Inline(&'a Item),
    Break(&'a Item),
    Continue(&'a Item),
}

struct Emitter<'a, 'w, 's> {
    out: &'w mut Writer<'s>,
    direct: &'a Direct,
    skipped: &'a IdVec<RuleId, bool>,
    plain: &'a IdVec<RuleId, Option<Plain<'a>>>,
    jumps: FxHashMap<NodeId, Jump<'a>>,
    /// The sets that are tested by table.
    sets: Vec<ByteSet>,
}

impl<'a> Emitter<'a, '_, '_> {
    /// Writes `layout`, starting at one of `entries`. Nothing jumps to those from within.
    fn layout(&mut self, layout: &'a Layout, entries: &[NodeId]) {
        let items = || layout.0.iter().filter(|item| !entries.contains(&item.entries[0]));
        for item in items() {
            let jump = if item.inline { Jump::Inline(item) } else { Jump::Break(item) };
            self.jumps.extend(item.entries.iter().map(|&entry| (entry, jump)));
        }
        let joins: Vec<&Item> = items().filter(|item| !item.inline).collect();
        joins.iter().rev().for_each(|item| emit!(self.out, "'to_{}: {{", item.entries[0]));
        let (last, others) = entries.split_last().expect("a layout has an entry");
        for &entry in others {
            emit!(self.out, "if entry == {entry} {{");
            self.node(entry);
            self.out.line("}");
        }
        self.node(*last);
        for item in joins {
            self.out.line("}");
            self.item(item);
        }
    }

    fn item(&mut self, item: &'a Item) {
        let Some(body) = &item.body else { return self.node(item.entries[0]) };
        emit!(self.out, "'loop_{}: loop {{", item.entries[0]);
        self.jumps.extend(item.entries.iter().map(|&entry| (entry, Jump::Continue(item))));
        self.layout(body, &item.entries);
        self.out.line("}");
    }

    fn node(&mut self, id: NodeId) {
        match &self.direct.nodes[id] {
            Node::Start(targets) => self.start(targets),
            Node::State(state) => self.state(state),
            Node::Keywords { table, back } => {
                let Keywords { host, words, .. } = &self.direct.keywords[*table];
                let mut rules = words.iter().map(|&(_, rule)| rule).chain([*host]);
                self.out.lines_if(rules.any(|rule| self.wants_first(rule)), FIRST);
                let end = end(*back);
                emit!(
                    self.out,
                    "return match HASH_{table}.find(&OPENINGS_{table}, &SLOTS_{table}, &KEYWORDS_{table}, buffer, start, {end}) {{"
                );
                emit!(
                    self.out,
                    "Some((true, rule)) => (rule, start, {end}),\nSome(_) => ({host}, start, {end}),\nNone => break 'token GIVE_UP,\n}};"
                );
            }
        }
    }

    fn start(&mut self, targets: &[Target]) {
        let is_anchored = targets.chunks(2).any(|pair| pair[0] != pair[1]);
        let targets: Vec<Target> =
            targets.iter().copied().step_by(if is_anchored { 1 } else { 2 }).collect();
        if targets.iter().all(|&target| target == targets[0]) {
            return self.go(targets[0]);
        }
        let line_start = "buffer.get(at.wrapping_sub(1)).is_none_or(|&byte| byte == b'\\n')";
        emit!(
            self.out,
            "match {} {{",
            if is_anchored {
                format!("2 * condition + i32::from({line_start})")
            } else {
                "condition".to_owned()
            }
        );
        for first in (1..targets.len()).filter(|&at| !targets[..at].contains(&targets[at])) {
            let indices: Vec<String> = (0..targets.len())
                .filter(|&at| targets[at] == targets[first])
                .map(|at| at.to_string())
                .collect();
            self.arm(&indices.join(" | "), false, targets[first]);
        }
        self.arm("_", false, targets[0]);
        self.out.line("}");
    }

    /// Runs of a few kinds of byte, such as blanks, tend to be too short for vectors.
    fn run(&mut self, set: ByteSet, closer: Option<[u8; 2]>) {
        if set.len() >= MIN_VECTOR_SET && set.comparisons().count() <= MAX_COMPARISONS {
            let Some([first, second]) = closer else {
                return emit!(
                    self.out,
                    "at = run(lanes, buffer, at, |byte| {});",
                    comparisons(set)
                );
            };
            let inside = comparisons(set.bytes().chain([first]).collect());
            let closes =
                format!("(byte == {}) & (following == {})", rust_byte(first), rust_byte(second));
            emit!(
                self.out,
                "at = run_of_pairs(lanes, buffer, at, |byte, following| ({inside}) & !({closes}));"
            );
        }
        if let [range] = &set.ranges()[..]
            && set.len() >= MIN_WORD_SET
            && range.end().is_ascii()
            && closer.is_none()
        {
            return emit!(
                self.out,
                "at = run_in_range(buffer, at, {}, {});",
                rust_byte(*range.start()),
                rust_byte(*range.end())
            );
        }
        let test = self.test(set);
        emit!(self.out, "at = short_run(buffer, at, |byte| {test});");
    }

    fn blanks(&mut self, blanks: ByteSet) {
        let Some(last) = blanks.bytes().last() else { return };
        // rustc tests for two bytes one after the other, but most tokens start above both.
        let is_guarded = blanks.len() == 2;
        if is_guarded {
            emit!(
                self.out,
                "if buffer.get(at).is_some_and(|&byte| byte <= {}) {{",
                rust_byte(last)
            );
        }
        self.run(blanks, None);
        self.out.lines_if(is_guarded, "}");
        self.out.line("start = at;");
    }

    fn state(&mut self, state: &State) {
        self.blanks(state.blanks);
        if !state.run.is_empty() {
            self.run(state.run, state.closer);
        }
        let mut arms: Vec<(ByteSet, bool, Target)> =
            state.edges.iter().map(|&(bytes, target)| (bytes, true, target)).collect();
        arms.extend(
            Some((state.rest(), false, state.otherwise)).filter(|(rest, ..)| !rest.is_empty()),
        );
        arms.sort_by_key(|(bytes, ..)| bytes.len());
        let Some((_, takes, widest)) = arms.pop() else {
            return self.out.line("break 'token STARVED;");
        };
        if arms.is_empty() {
            self.out.line("if at >= buffer.len() { break 'token STARVED; }");
            self.out.lines_if(takes, "at += 1;");
            return self.go(widest);
        }
        self.out
            .line("let Some(&byte) = buffer.get(at) else { break 'token STARVED };\nmatch byte {");
        // rustc makes a jump table of single values, but a chain of comparisons of ranges.
        let is_branchy = arms.len() > 3;
        for (bytes, takes, target) in arms {
            let pattern = if is_branchy || bytes.len() == bytes.ranges().len() {
                bytes.bytes().map(rust_byte).collect::<Vec<_>>().join(" | ")
            } else {
                format!("_ if {}", self.test(bytes))
            };
            self.arm(&pattern, takes, target);
        }
        self.arm("_", takes, widest);
        self.out.line("}");
    }

    /// An expression for whether a single `byte` is in `set`.
    fn test(&mut self, set: ByteSet) -> String {
        if set.comparisons().count() <= 1 {
            return comparisons(set);
        }
        let known = self.sets.iter().position(|&other| other == set);
        self.sets.extend(known.is_none().then_some(set));
        format!("SET_{}[usize::from(byte)] != 0", known.unwrap_or(self.sets.len() - 1))
    }

    fn arm(&mut self, pattern: &str, takes: bool, target: Target) {
        let step = if takes { "at += 1; " } else { "" };
        match self.jump(target) {
            Ok(jump) => emit!(self.out, "{pattern} => {{ {step}{jump} }}"),
            Err(item) => {
                emit!(self.out, "{pattern} => {{");
                self.out.lines_if(takes, step);
                self.item(item);
                self.out.line("}");
            }
        }
    }

    fn go(&mut self, target: Target) {
        match self.jump(target) {
            Ok(jump) => self.out.line(&jump),
            Err(item) => self.item(item),
        }
    }

    fn wants_first(&self, rule: RuleId) -> bool {
        matches!((**self.plain).get(rule.index()), Some(Some(Plain::FirstByte)))
    }

    /// The statement that goes to `target`, or the item to write in its place.
    fn jump(&self, target: Target) -> Result<String, &'a Item> {
        Ok(match target {
            Target::GiveUp => "break 'token GIVE_UP;".to_owned(),
            Target::Accept { rule, back: 0 } if self.skipped[rule] => "continue 'token;".to_owned(),
            Target::Accept { rule, back } if self.skipped[rule] => {
                format!("at -= {back}; continue 'token;")
            }
            Target::Accept { rule, back } if self.wants_first(rule) => {
                format!("{FIRST} return ({rule}, start, {});", end(back))
            }
            Target::Accept { rule, back } => {
                format!("return ({}, start, {});", rule.index(), end(back))
            }
            Target::Node(node) => {
                let (item, jump) = match self.jumps[&node] {
                    Jump::Inline(item) => return Err(item),
                    Jump::Break(item) => (item, "break 'to"),
                    Jump::Continue(item) => (item, "continue 'loop"),
                };
                let choice = if item.entries.len() > 1 {
                    format!("entry = {node}; ")
                } else {
                    String::new()
                };
                format!("{choice}{jump}_{};", item.entries[0])
            }
        })
    }
}

fn end(back: usize) -> String {
    if back == 0 { "at".to_owned() } else { format!("at - {back}") }
}

/// An expression for whether `byte` is in `set`, without branches or tables.
fn comparisons(set: ByteSet) -> String {
    let comparisons = set.comparisons();
    let compare = |value: &str, range: &std::ops::RangeInclusive<u8>| match (
        *range.start(),
        range.end() - range.start(),
    ) {
        (only, 0) => format!("({value} == {})", rust_byte(only)),
        (first, more) => format!("({value}.wrapping_sub({}) <= {more})", rust_byte(first)),
    };
    let plain = comparisons.plain.iter().map(|range| compare("byte", range));
    let parts: Vec<String> = comparisons
        .folded
        .iter()
        .map(|range| compare("(byte | 0x20)", range))
        .chain(plain)
        .collect();
    let any = if parts.is_empty() { "false".to_owned() } else { parts.join(" | ") };
    if comparisons.negated { format!("!({any})") } else { any }
}
