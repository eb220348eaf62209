//! Graphs for Graphviz: the goto graph, transition diagrams, precedence relations and parse trees.

use super::EMPTY;
use super::Subject;
use super::operator::{Relation, Relations};
use super::textbook::Textbook;
use super::tree::{Kind, Tree};
use grammar::automaton::StateId;

/// For the inside of a quoted label.
pub fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn graph(name: &str, settings: &str, lines: Vec<String>) -> String {
    let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    format!("digraph {name} {{\n  {settings}\n{body}}}\n")
}

/// `around` a state, only its own transitions are drawn, and the states at their other ends have
/// only their `kernels`.
pub fn automaton(
    subject: &Subject,
    book: &Textbook,
    kernels: bool,
    around: Option<StateId>,
) -> String {
    let is_drawn = |from: StateId, to: StateId| around.is_none_or(|it| it == from || it == to);
    let onward = around.map_or(Vec::new(), |state| book.transitions(state));
    let lookaheads = book.lookaheads();
    let mut lines = Vec::new();
    for state in book.states() {
        let mut edges = book.transitions(state);
        edges.retain(|&(_, to)| is_drawn(state, to));
        if !is_drawn(state, state) && edges.is_empty() && onward.iter().all(|edge| edge.1 != state)
        {
            continue;
        }
        let is_whole = !kernels && is_drawn(state, state);
        let mut label = format!("State {state}\\n");
        for &item in if is_whole { &book.items[state] } else { book.kernel(state) } {
            let tokens = lookaheads
                .as_ref()
                .filter(|_| is_whole)
                .map(|all| subject.sorted(all.get(state, item), false).join(" "));
            let tokens = tokens.map(|tokens| format!("  {{ {tokens} }}")).unwrap_or_default();
            label += &format!("{}\\l", escape(&(subject.item_text(item) + &tokens)));
        }
        let troubled = book.cells(state).any(|(_, entries)| entries.len() > 1);
        lines.push(format!(
            "{state} [label=\"{label}\"{}];",
            if troubled { ", color=red" } else { "" }
        ));
        for (symbol, to) in edges {
            lines.push(format!("{state} -> {to} [label=\"{}\"];", escape(subject.name(symbol))));
        }
    }
    // These bound Graphviz's search for a better layout, which takes minutes on a large graph.
    let settings = "rankdir=LR; nslimit=2; mclimit=0.5; node [shape=box, fontname=monospace];";
    graph("automaton", settings, lines)
}

/// A path for each rule, from its nonterminal's first state to its last.
pub fn diagrams(subject: &Subject) -> String {
    let mut lines = Vec::new();
    for head in subject.grammar.nonterminals() {
        lines.push(format!("subgraph cluster_{head} {{"));
        lines.push(format!(
            "  label=\"{}\"; start{head}; end{head} [shape=doublecircle];",
            escape(subject.name(head))
        ));
        for &rule in subject.grammar.rules_of(head) {
            let mut names = subject.names(subject.body(rule));
            names.extend(names.is_empty().then_some(EMPTY));
            let state = |dot: usize| match dot {
                0 => format!("start{head}"),
                _ if dot == names.len() => format!("end{head}"),
                _ => format!("r{rule}_{dot}"),
            };
            for (dot, name) in names.iter().enumerate() {
                lines.push(format!(
                    "  {} -> {} [label=\"{}\"];",
                    state(dot),
                    state(dot + 1),
                    escape(name)
                ));
            }
        }
        lines.push("}".to_owned());
    }
    graph("diagrams", "rankdir=LR; node [shape=circle, label=\"\", width=0.2];", lines)
}

/// The graph whose longest paths are the precedence functions.
pub fn relations(subject: &Subject, relations: &Relations) -> String {
    let mut lines = Vec::new();
    for &token in &subject.terminals {
        let name = escape(subject.name(token));
        lines.push(format!("f{token} [label=\"f({name})\"]; g{token} [label=\"g({name})\"];"));
    }
    for (&(a, b), cell) in &relations.cells {
        lines.extend(cell.keys().map(|relation| match relation {
            Relation::Takes => format!("f{a} -> g{b};"),
            Relation::Yields => format!("g{b} -> f{a};"),
            Relation::Equals => format!("f{a} -> g{b} [dir=none, style=dashed];"),
        }));
    }
    graph("precedence", "node [shape=ellipse];", lines)
}

pub fn trees(trees: &[Tree]) -> String {
    let mut lines = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        for (id, _, _) in tree.preorder() {
            let node = &tree.nodes[id];
            let text =
                node.text.as_ref().map(|text| format!("\\n{}", escape(text))).unwrap_or_default();
            let shape = if node.kind == Kind::Nonterminal { ", shape=ellipse" } else { "" };
            lines.push(format!("t{index}_{id} [label=\"{}{text}\"{shape}];", escape(&node.label)));
            let edge = |child| format!("t{index}_{id} -> t{index}_{child};");
            lines.extend(tree.living(&node.children).into_iter().map(edge));
        }
    }
    graph("trees", "ordering=out; node [shape=plaintext]; edge [dir=none];", lines)
}
