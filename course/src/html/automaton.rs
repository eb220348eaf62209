//! Draws an LR automaton, from left to right.
//!
//! The transitions by which states were first reached form a tree, which is laid out without
//! crossings. In a small automaton the others are drawn as [`wires`]; in a large one, where no eye
//! could follow those, each is a line in its state's box.

use shared::{Id, IdVec};

use super::frame::{Frame, PORT};
use super::svg::{self, LINE, Length};
use super::wires::{self, Net, Wiring};
use crate::document::{Anchor, Block, Section};
use crate::textbook::{Entry, Textbook};
use crate::{Method, Subject};
use grammar::automaton::StateId;
use grammar::model::SymbolId;

const MAX_STATES: usize = 3000;
const MAX_STATES_WITH_CLOSURES: usize = 32;
/// Transitions outside the tree.
const MAX_WIRED: usize = 80;
const MAX_LINES: usize = 6;
const MAX_CHARACTERS: usize = 64;
/// Between boxes, which leaves room for wires.
const GAP: Length = 30;

/// Where `page.js` shows one state of a large automaton between its neighbours.
const EXPLORER: &str = "<div id=\"explorer\"></div>\n";

pub fn automaton(subject: &Subject, book: &Textbook) -> Section {
    let mut section =
        Section::new(format!("{} automaton", Method::Lr(book.lr.method).title()), Vec::new());
    if book.items.len() > MAX_STATES {
        section.blocks.push(Block::Figure(EXPLORER.to_owned()));
        section.say(format!("An automaton of over {MAX_STATES} states is not drawn whole."));
        return section;
    }
    let others = |state: StateId| {
        let mut transitions = book.transitions(state);
        transitions.retain(|&(_, to)| book.parents[to] != Some(state));
        transitions
    };
    let others: IdVec<StateId, Vec<(SymbolId, StateId)>> = book.states().map(others).collect();
    let wired = others.iter().map(Vec::len).sum::<usize>() <= MAX_WIRED;
    let mut frames = frames(subject, book, &others, wired);
    place(book, &mut frames);

    let mut nets: Vec<Net> =
        book.states().map(|target| Net { target, sources: Vec::new() }).collect();
    for (state, transitions) in others.enumerate().filter(|_| wired) {
        transitions.iter().for_each(|&(_, to)| nets[to.index()].sources.push(state));
    }
    nets.retain(|net| !net.sources.is_empty());
    let drawing = draw(subject, book, &frames, &wires::route(&frames, &nets));
    let explorer =
        if wired && book.items.len() <= MAX_STATES_WITH_CLOSURES { "" } else { EXPLORER };
    let mut drawing = format!("<div class=\"pane zoom\">{drawing}</div>\n");
    if !wired {
        drawing = format!(
            "<details><summary>All {} states</summary>{drawing}</details>\n",
            book.items.len()
        );
    }
    section.blocks.push(Block::Figure(format!("{explorer}{drawing}")));
    let items = if book.items.len() > MAX_STATES_WITH_CLOSURES {
        "Only kernel items are shown. "
    } else {
        ""
    };
    let rest = if wired {
        "A coloured arrow leaves each state that has its dot."
    } else {
        "Each state has the arrow by which it is first reached; other transitions are listed in the box that they leave."
    };
    section.say(format!("{items}{rest} A red state has a conflict, and a double border accepts."));
    section
}

fn frames(
    subject: &Subject,
    book: &Textbook,
    others: &IdVec<StateId, Vec<(SymbolId, StateId)>>,
    wired: bool,
) -> IdVec<StateId, Frame> {
    let whole = book.items.len() <= MAX_STATES_WITH_CLOSURES;
    let lookaheads = book.lookaheads().filter(|_| wired);
    let frame = |state: StateId| {
        let kernel = book.kernel(state).len();
        let items = if whole { &book.items[state][..] } else { book.kernel(state) };
        let item = |(index, &item)| {
            let tokens = lookaheads
                .as_ref()
                .map(|all| subject.sorted(all.get(state, item), false).join(" "));
            let text = subject.item_text(item)
                + &tokens.map(|tokens| format!("  {{ {tokens} }}")).unwrap_or_default();
            (
                svg::shortened(&text, MAX_CHARACTERS),
                if index < kernel { "kernel" } else { "closure" },
                subject.anchor(item.rule),
            )
        };
        let edge = |&(symbol, to): &(SymbolId, StateId)| {
            (format!("on {} to {to}", subject.name(symbol)), "edge", Anchor::State(to))
        };
        let some = |mut lines: Vec<_>, limit: usize, what: &str| {
            if lines.len() > limit + 1 {
                let more = lines.len() - limit;
                lines.splice(
                    limit..,
                    [(format!("and {more} more {what}"), "closure", Anchor::State(state))],
                );
            }
            lines
        };
        let mut lines = some(
            items.iter().enumerate().map(item).collect(),
            if whole { 5 * MAX_LINES } else { MAX_LINES },
            "items",
        );
        if !wired {
            lines.extend(some(
                others[state].iter().map(edge).collect(),
                MAX_LINES / 2,
                "transitions",
            ));
        }
        let ports = if wired { wires::room(others[state].len()) } else { 0 };
        Frame {
            height: (LINE * lines.len() as Length + 32).max(ports),
            width: lines.iter().map(|(text, _, _)| svg::width(text)).fold(90, Length::max) + 20,
            lines,
            ..Frame::default()
        }
    };
    book.states().map(frame).collect()
}

/// Each state is level with its first child, and as high as the states above it allow.
fn place(book: &Textbook, frames: &mut IdVec<StateId, Frame>) {
    let mut children = IdVec::filled(Vec::new(), frames.len());
    for state in book.states() {
        if let Some(parent) = book.parents[state] {
            frames[state].column = frames[parent].column + 1;
            children[parent].push(state);
        }
    }
    let mut floors = vec![0; frames.iter().map(|frame| frame.column + 1).max().unwrap_or(0)];
    let mut pending = vec![StateId::START];
    while let Some(first) = pending.pop() {
        let chain: Vec<StateId> =
            std::iter::successors(Some(first), |&state| children[state].first().copied()).collect();
        let top = chain.iter().map(|&state| floors[frames[state].column]).max().unwrap_or(0);
        for &state in &chain {
            frames[state].top = top;
            floors[frames[state].column] = top + frames[state].height + GAP;
            pending.extend(children[state].iter().skip(1).rev());
        }
    }
}

fn draw(
    subject: &Subject,
    book: &Textbook,
    frames: &IdVec<StateId, Frame>,
    wiring: &Wiring,
) -> String {
    let label = |state: StateId| {
        book.lr.automaton.states[state]
            .accessing_symbol(&subject.grammar)
            .map_or("", |symbol| subject.name(symbol))
    };
    // To the left of each column lie the trunk of the tree, the tracks of wires, and labels.
    let (mut labels, mut widths) = (vec![0; wiring.tracks.len()], vec![0; wiring.tracks.len()]);
    for (state, frame) in frames.enumerate() {
        labels[frame.column] = svg::width(label(state)).max(labels[frame.column]);
        widths[frame.column] = frame.width.max(widths[frame.column]);
    }
    let (mut trunks, mut lefts, mut right) = (Vec::new(), Vec::new(), -14);
    for column in 0..widths.len() {
        trunks.push(right + 14);
        lefts.push(right + 14 + wires::PITCH * wiring.tracks[column] + labels[column] + 24);
        right = lefts[column] + widths[column];
    }

    let arrival = |state: StateId, y: Length| {
        let x = lefts[frames[state].column];
        svg::arrowhead(x, y) + &svg::text(x - 12, y - 5, "label", label(state))
    };
    let mut out = String::new();
    for (index, wire) in wiring.wires.iter().enumerate() {
        let shape = wire.draw(frames, &trunks, &lefts) + &arrival(wire.target, wire.arrival);
        out += &format!("<g class=\"wire hue{}\">{shape}</g>\n", index % 8);
    }
    for (state, frame) in frames.enumerate() {
        let Frame { column, top, height, width, ref lines } = *frame;
        let (x, y) = (lefts[column], top + PORT);
        let from = book.parents[state].map(|parent| &frames[parent]);
        let (x0, y0) =
            from.map_or((0, y), |from| (lefts[from.column] + from.width, from.top + PORT));
        out += &(svg::path(&format!("M{x0} {y0}H{}V{y}H{x}", trunks[column])) + &arrival(state, y));

        let troubled = book.cells(state).any(|(_, entries)| entries.len() > 1);
        out += &format!(
            "<g id=\"a{state}\" class=\"state{}\">",
            if troubled { " conflict" } else { "" }
        );
        let rectangle = |inset: Length| {
            let (width, height) = (width - 2 * inset, height - 2 * inset);
            format!(
                "<rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" rx=\"6\"/>",
                x + inset,
                top + inset
            )
        };
        out += &rectangle(0);
        let accepts = book.cells(state).any(|(_, entries)| entries.contains(&Entry::Accept));
        out.extend(accepts.then(|| rectangle(3)));
        out += &svg::link(
            Anchor::State(state),
            &svg::text(x + 10, top + 20, "title", &format!("State {state}")),
        );
        for (row, (text, class, anchor)) in (1..).zip(lines) {
            out += &svg::link(*anchor, &svg::text(x + 10, top + 21 + LINE * row, class, text));
        }
        out += "</g>\n";
    }
    let bottom =
        frames.iter().map(|frame| frame.top + frame.height).fold(wiring.extent.1, Length::max);
    svg::figure(
        "automaton",
        "The goto graph",
        (wiring.extent.0.min(0) - 10, right + 6, bottom + 10),
        &out,
    )
}
