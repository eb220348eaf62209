//! `explain` for a scanner, in each format.

use serde_json::{Value, json};
use shared::names::counted;
use shared::{Diagnostic, Id};

use super::machine::{Machine, Node, NodeId, label};
use super::subsets::{self, Partition, first_byte};
use super::{Study, figure, number};
use crate::document::{Block, Document, Line, Section, Table, phrase};
use crate::{Format, dot};

/// A table with more columns has a list of edges in their place.
const MAX_COLUMNS: usize = 16;
/// Of the members of one set.
const MAX_LISTED: usize = 40;

/// With `steps`, the subset construction is also shown one move at a time.
pub fn explain(study: &Study, format: Format, steps: bool) -> Result<String, Diagnostic> {
    let machines = [("nfa", &study.nfa), ("dfa", &study.dfa), ("minimal", &study.minimal)];
    match format {
        Format::Json => {
            let mut all = Value::from_iter(machines.map(|(key, it)| (key, machine(study, it))));
            let round = |groups: &Partition| {
                json!(Vec::from_iter(groups.iter().map(|it| study.dfa.names(it))))
            };
            all["minimal"]["rounds"] = study.rounds.iter().map(round).collect();
            let rule = |rule| json!({ "number": number(rule), "pattern": study.pattern(rule) });
            all["rules"] = study.spec.rules.ids().map(rule).collect();
            Ok(format!("{all:#}\n"))
        }
        Format::Dot => {
            let lines = machines.into_iter().flat_map(|(key, it)| cluster(study, key, it));
            Ok(dot::graph("scanner", "rankdir=LR; node [shape=circle];", lines.collect()))
        }
        _ => {
            let mut sections = vec![rules(study), nfa(study), dfa(study)];
            let is_small = study.dfa.nodes.len() * study.columns.len() <= 200;
            if steps || (format == Format::Html && is_small) {
                sections.push(Section { is_folded: !steps, ..moves(study) });
            }
            sections.extend([rounds(study), minimal(study)]);
            format.render(&Document { title: study.name.clone(), sections })
        }
    }
}

/// The situations that start at `node`, if there are several starts.
fn situations(study: &Study, machine: &Machine, node: NodeId) -> Option<String> {
    let names = study.spec.conditions.iter().zip(machine.starts.chunks(2)).filter_map(
        |(it, starts)| match (starts[0] == node, starts[1] == node) {
            (true, _) => Some(it.name.clone()),
            (false, true) => Some(format!("{} ^", it.name)),
            (false, false) => None,
        },
    );
    let is_only = machine.starts.iter().all(|&start| start == node);
    let names = Vec::from_iter(names);
    (!names.is_empty()).then(|| if is_only { "start".to_owned() } else { names.join(", ") })
}

fn machine(study: &Study, machine: &Machine) -> Value {
    let state = |(id, node): (NodeId, &Node)| {
        let edge = |(on, to): (String, NodeId)| json!({ "on": on, "to": to.0 });
        json!({
            "number": id.0,
            "name": node.name,
            "accepts": node.accepts.first().map(|&rule| number(rule)),
            "members": Value::from_iter(node.members.iter().map(|it| it.0)),
            "edges": Value::from_iter(machine.arrows(id).into_iter().map(edge)),
        })
    };
    let starts = study.spec.conditions.iter().zip(machine.starts.chunks(2));
    let starts = starts.map(|(it, starts)| json!({ "condition": it.name, "state": starts[0].0, "at_line_start": starts[1].0 }));
    json!({
        "start": machine.starts[1].0,
        "starts": Value::from_iter(starts),
        "states": Value::from_iter(machine.nodes.enumerate().map(state)),
    })
}

fn cluster(study: &Study, key: &str, machine: &Machine) -> Vec<String> {
    let mut lines = vec![format!("subgraph cluster_{key} {{"), format!("  label=\"{key}\";")];
    for (id, node) in machine.nodes.enumerate() {
        let rule = node.accepts.first().filter(|_| study.spec.rules.len() > 1);
        let rule = rule.map_or(String::new(), |&rule| format!("\\nrule {}", number(rule)));
        let shape = if node.accepts.is_empty() { "" } else { ", shape=doublecircle" };
        lines.push(format!("  {key}{id} [label=\"{}{rule}\"{shape}];", node.name));
        lines.extend(situations(study, machine, id).map(|names| {
            format!(
                "  {key}_start{id} [shape=plaintext, label=\"{}\"]; {key}_start{id} -> {key}{id};",
                dot::escape(&names)
            )
        }));
        let edge = |(on, to): (String, NodeId)| {
            format!("  {key}{id} -> {key}{to} [label=\"{}\"];", dot::escape(&on))
        };
        lines.extend(machine.arrows(id).into_iter().map(edge));
    }
    lines.push("}".to_owned());
    lines
}

pub fn rules(study: &Study) -> Section {
    let row = |rule| vec![number(rule).to_string().into(), Line::code(study.pattern(rule))];
    let table = Table { right: Some(0), ..Table::new(&[], study.spec.rules.ids().map(row)) };
    let mut section = Section::new("Rules", vec![Block::Table(table)]);
    if study.spec.rules.iter().any(|rule| rule.pattern.tail.is_some()) {
        section.say("Trailing context is matched as a part of its pattern, and then given back.");
    }
    section
}

fn set(names: Vec<&str>) -> String {
    let more =
        names.len().checked_sub(MAX_LISTED + 1).map(|more| format!(" and {} more", more + 1));
    format!("{{{}{}}}", names[..names.len().min(MAX_LISTED)].join(" "), more.unwrap_or_default())
}

/// A row for each state. `before` is the automaton whose states it has for members.
fn table(study: &Study, machine: &Machine, before: Option<(&str, &Machine)>) -> Block {
    let is_dense = before.is_some() && study.columns.len() <= MAX_COLUMNS;
    let row = |(id, node): (NodeId, &Node)| {
        let mut cells = vec![Line::code(&node.name)];
        cells.extend(before.map(|(_, before)| Line::code(set(before.names(&node.members)))));
        let name = |to: NodeId| Line::code(&machine.nodes[to].name);
        if is_dense {
            let next = |column| machine.next(id, first_byte(column)).map(name).unwrap_or_default();
            cells.extend(study.columns.iter().map(next));
        } else {
            let edge = |(on, to)| phrase![Line::code(on), " to ", name(to)];
            cells.push(Line::join(machine.arrows(id).into_iter().map(edge), ", "));
        }
        let accepts = node.accepts.first().map(|&rule| format!("accepts rule {}", number(rule)));
        cells.push(
            Vec::from_iter(situations(study, machine, id).into_iter().chain(accepts))
                .join("; ")
                .into(),
        );
        cells
    };
    let mut table = Table::new(&["State"], machine.nodes.enumerate().map(row));
    table.header.extend(before.map(|(title, _)| title.into()));
    match is_dense {
        true => table.header.extend(study.columns.iter().map(|column| Line::code(label(column)))),
        false => table.header.push("Edges".into()),
    }
    table.header.push(Line::default());
    Block::Table(table)
}

fn section(
    title: &str,
    study: &Study,
    machine: &Machine,
    before: Option<(&str, &Machine)>,
    lead: &str,
) -> Section {
    let mut section = Section::new(title, Vec::new());
    section.say(format!("{}. {lead}", counted(machine.nodes.len(), "state")));
    section.blocks.extend(figure::draw(machine, before.is_none()));
    section.blocks.push(table(study, machine, before));
    section
}

fn nfa(study: &Study) -> Section {
    let lead = "Each operator has its own piece, and ε joins them.";
    section("Thompson's NFA", study, &study.nfa, None, lead)
}

pub fn dfa(study: &Study) -> Section {
    let lead = "Each is the set of states that the NFA can be in. Where several rules match, the first wins.";
    section("The subset construction", study, &study.dfa, Some(("NFA states", &study.nfa)), lead)
}

fn moves(study: &Study) -> Section {
    let Study { nfa, dfa, .. } = study;
    let mut found = dfa.starts.iter().map(|start| start.index() + 1).max().unwrap_or(0);
    let mut table = Table::new(&["From", "On", "Move", "Its ε-closure", "Is"], []);
    for node in dfa.nodes.iter() {
        for (on, to) in node.edges.iter().filter_map(|(on, to)| Some((on.as_ref()?, *to))) {
            let moved = subsets::moves(nfa, &node.members, first_byte(on));
            let (moved, closed) = (set(nfa.names(&moved)), set(nfa.names(&dfa.nodes[to].members)));
            let age = if to.index() == found { ", new" } else { "" };
            found = found.max(to.index() + 1);
            let cells = [node.name.clone(), label(on), moved, closed].map(Line::code);
            let target = phrase![Line::code(&dfa.nodes[to].name), age];
            table.rows.push((None, cells.into_iter().chain([target]).collect()));
        }
    }
    Section::new("The subset construction, move by move", vec![Block::Table(table)])
}

fn rounds(study: &Study) -> Section {
    let dfa = &study.dfa;
    let groups = |groups: &Partition| {
        Line::code(Vec::from_iter(groups.iter().map(|it| set(dfa.names(it)))).join(" "))
    };
    let why = |round: usize| {
        let Some(before) = round.checked_sub(1).map(|it| &study.rounds[it]) else {
            return "by what they accept".into();
        };
        let (old, new) = (subsets::places(before), subsets::places(&study.rounds[round]));
        let split = |group: &Vec<NodeId>| {
            let (&first, &other) =
                (group.first()?, group.iter().find(|&&it| new[it] != new[group[0]])?);
            let target = |node, column| dfa.next(node, first_byte(column)).map(|to| old[to]);
            let column = study.columns.iter().find(|&it| target(first, it) != target(other, it))?;
            let name = |node: NodeId| Line::code(&dfa.nodes[node].name);
            Some(phrase![Line::code(label(column)), " tells ", name(other), " from ", name(first)])
        };
        Line::join(before.iter().filter_map(split).take(4), "; ")
    };
    let row = |(round, partition): (usize, _)| {
        vec![round.to_string().into(), groups(partition), why(round)]
    };
    let table =
        Table::new(&["Round", "Groups", "Because"], study.rounds.iter().enumerate().map(row));
    let mut section = Section::new("Minimisation", vec![Block::Table(table)]);
    section.say("A group splits if some byte leads its states into different groups. A further round splits none.");
    section
}

fn minimal(study: &Study) -> Section {
    let lead = "Each group of the last round is one.";
    section("The minimal DFA", study, &study.minimal, Some(("DFA states", &study.dfa)), lead)
}
