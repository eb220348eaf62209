//! The sections on conflicts, and a reason in words for each.

use shared::names::counted;

use super::top_down;
use crate::document::{Block, Line, Section, Table, phrase};
use crate::textbook::{Entry, Textbook};
use crate::tree::{Kind, Tree};
use crate::{Method, Subject};
use grammar::automaton;
use grammar::conflicts::{self, Choice, Reading};
use grammar::tables::Conflict;
use grammar::topdown::{self, Ll1, obstacles};

/// No more than this many are listed in prose. JSON has them all.
const MAX_LISTED: usize = 200;

fn summary(method: Method, count: usize) -> Section {
    let title = method.title();
    let mut section = Section::new(format!("{title} conflicts"), Vec::new());
    section.say(match count {
        0 => "None.".to_owned(),
        1..=MAX_LISTED => format!("{}, so the grammar is not {title}.", counted(count, "conflict")),
        _ => format!("{count} conflicts, so the grammar is not {title}. Only JSON lists them all."),
    });
    section
}

pub fn ll1_kind(subject: &Subject, conflict: topdown::Conflict) -> &'static str {
    let starts =
        |&&rule: &&_| topdown::starts_with(&subject.grammar, &subject.sets, rule, conflict.token);
    match conflict.rules.iter().filter(starts).count() {
        0 => "FOLLOW/FOLLOW",
        1 => "FIRST/FOLLOW",
        _ => "FIRST/FIRST",
    }
}

fn ll1_cell(subject: &Subject, conflict: topdown::Conflict) -> Line {
    const MAX_NAMED: usize = 4;
    let topdown::Conflict { head, token, rules } = conflict;
    let (starting, empty): (Vec<_>, Vec<_>) = rules
        .iter()
        .partition(|&&rule| topdown::starts_with(&subject.grammar, &subject.sets, rule, token));
    let list = |rules: &[_]| {
        let named = rules.iter().take(MAX_NAMED).map(|&rule| subject.rule(rule));
        let more =
            (rules.len() > MAX_NAMED).then(|| format!("{} more", rules.len() - MAX_NAMED).into());
        Line::join(named.chain(more), " and ")
    };
    let starts = (!starting.is_empty()).then(|| phrase![list(&starting), " can start with it"]);
    let follows =
        (!empty.is_empty()).then(|| phrase!["it can follow where ", list(&empty), " can be empty"]);
    phrase![
        "at ",
        subject.symbol(head),
        " on ",
        subject.symbol(token),
        ", ",
        Line::join(starts.into_iter().chain(follows), ", and ")
    ]
}

/// Left recursion if there is any, since it is the cause of the conflicts that it comes with.
pub fn ll1_reason(subject: &Subject, conflict: topdown::Conflict) -> Line {
    match obstacles::left_recursion(&subject.grammar, &subject.sets.nullable).first() {
        Some(found) => top_down::left_recursion(subject, found),
        None => ll1_cell(subject, conflict),
    }
}

pub fn ll1(subject: &Subject, table: &Ll1) -> Section {
    let mut section = summary(Method::Ll1, table.conflicts().count());
    let item = |conflict| phrase![ll1_kind(subject, conflict), ": ", ll1_cell(subject, conflict)];
    section.blocks.push(Block::List(table.conflicts().take(MAX_LISTED).map(item).collect()));
    section
}

pub fn lr_kind(conflict: &Conflict) -> &'static str {
    if conflict.shift.is_some() { "shift/reduce" } else { "reduce/reduce" }
}

fn choice(subject: &Subject, entry: Entry) -> Line {
    match entry {
        Entry::Reduce(rule) => phrase!["reduce by ", subject.rule(rule)],
        Entry::Accept => "accept".into(),
        Entry::Shift(_) | Entry::Error => "shift".into(),
    }
}

fn place(subject: &Subject, book: &Textbook, conflict: &Conflict) -> Line {
    let prefix = book.prefix(conflict.state);
    let before = if prefix.is_empty() {
        "at the start".into()
    } else {
        phrase!["after ", Line::code(subject.string(&prefix))]
    };
    let choices = Line::join(
        book.contenders(conflict).into_iter().map(|entry| choice(subject, entry)),
        " or ",
    );
    phrase![before, ", on ", subject.symbol(conflict.token), ", the parser can ", choices]
}

pub fn lr_reason(subject: &Subject, book: &Textbook, conflict: &Conflict) -> Line {
    let head = subject.grammar.rules[conflict.reductions[conflict.reductions.len() - 1]].head;
    let why = match book.lr.method {
        automaton::Method::Slr => {
            phrase![", as FOLLOW(", subject.symbol(head), ") holds the token"]
        }
        _ => Line::default(),
    };
    phrase![place(subject, book, conflict), why]
}

/// The conflicts by their cause, each cause with a few examples.
pub fn lr(subject: &Subject, book: &Textbook) -> Section {
    let cells = book.lr.table.conflicts.len();
    let mut section = summary(Method::Lr(book.lr.method), cells);
    if cells == 0 && !book.lr.table.resolutions.is_empty() {
        section.blocks = vec![Block::Paragraph("None that precedence does not settle.".into())];
    }
    let (listed, shown) = if cells > 12 { (MAX_LISTED / 20, 1) } else { (cells, 3) };
    for cause in conflicts::explain(&subject.grammar, &book.lr).iter().take(MAX_LISTED) {
        let advice = cause.advice(&subject.grammar, &book.lr);
        let mut cells: Vec<&Conflict> = cause
            .choices
            .iter()
            .filter_map(|choice| book.conflict(choice.state, choice.token))
            .collect();
        cells.sort_by_key(|cell| (cell.state, cell.token));
        cells.dedup();
        let cell = |cell: &&Conflict| {
            phrase![
                lr_kind(cell),
                " in ",
                subject.state(cell.state),
                ": ",
                place(subject, book, cell)
            ]
        };
        let more =
            (cells.len() > listed).then(|| format!("and {} more", cells.len() - listed).into());
        section.say(phrase!["Cause: ", Line::marked(&advice.summary), "."]);
        section.blocks.push(Block::List(cells.iter().take(listed).map(cell).chain(more).collect()));
        section.blocks.extend(
            cause
                .choices
                .iter()
                .take(shown)
                .filter_map(|choice| example(subject, book, choice))
                .flatten(),
        );
        // Remedies are worded for a yacc grammar.
        if subject.written.yacc.is_some() {
            for lines in advice
                .fix
                .lines()
                .collect::<Vec<_>>()
                .chunk_by(|a, b| a.starts_with(' ') == b.starts_with(' '))
            {
                section.blocks.push(match lines[0].starts_with(' ') {
                    true => Block::Table(Table::new(
                        &[],
                        lines.iter().map(|&line| vec![Line::code(line)]),
                    )),
                    false if advice.fix.starts_with(lines[0]) => {
                        Block::Paragraph(phrase!["Remedy: ", Line::marked(&lines.join(" "))])
                    }
                    false => Block::Paragraph(Line::marked(&lines.join(" "))),
                });
            }
        }
    }
    section
}

/// The sentence of `reading`, with a dot where the parser has to choose.
fn sentence(subject: &Subject, reading: &Reading) -> String {
    let mut words = subject.names(&reading.tokens);
    words.insert(reading.mark, "•");
    words.join(" ")
}

fn example(subject: &Subject, book: &Textbook, conflict: &Choice) -> Option<Vec<Block>> {
    let example = conflict.example.as_ref()?;
    let [one, other] =
        example.readings.each_ref().map(|reading| Line::code(sentence(subject, reading)));
    let lead = match example.is_ambiguous() {
        true => phrase!["the input ", one, " has two trees, so the grammar is ambiguous:"],
        false => phrase!["the input ", one, " needs the one action, and ", other, " the other:"],
    };
    let focus = example.focus();
    let side = |side: usize| {
        let caption = choice(subject, book.entry(conflict.actions[side]));
        (caption, tree(subject, &example.readings[side], focus[side]))
    };
    let mut blocks = vec![
        Block::Paragraph(phrase!["In ", subject.state(conflict.state), ", ", lead]),
        Block::Trees(vec![side(0), side(1)]),
    ];
    blocks.extend(example.elsewhere.as_ref().map(|proof| {
        Block::Paragraph(phrase![
            "The grammar is also ambiguous: ",
            Line::code(sentence(subject, &proof.readings[0])),
            " has two trees, which part at its dot."
        ])
    }));
    Some(blocks)
}

/// The subtree at `root`, with a dot before the token on which the parser has to choose.
fn tree(subject: &Subject, reading: &Reading, root: conflicts::NodeId) -> Tree {
    let mut tree = Tree::default();
    let top = tree.add_symbol(&subject.grammar, reading.nodes[root].symbol, 0);
    tree.roots.push(top);
    let mut pending = vec![(root, top)];
    while let Some((old, new)) = pending.pop() {
        let Some(rule) = reading.nodes[old].rule else { continue };
        let children = &reading.nodes[old].children;
        pending.extend(children.iter().copied().zip(tree.expand(&subject.grammar, new, rule, 0)));
        let is_next = |&child: &conflicts::NodeId| {
            reading.nodes[child].rule.is_none() && reading.nodes[child].tokens.start == reading.mark
        };
        if let Some(at) = children.iter().position(is_next) {
            let dot = tree.add("•", Kind::Dot, 0);
            tree.nodes[new].children.insert(at, dot);
        }
    }
    tree
}
