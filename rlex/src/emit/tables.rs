//! Writes the automaton as the tables that [`crate::runtime::tables`] reads.

use shared::output::{Template, Writer, unsigned_type};
use shared::{emit, paste};

use crate::automaton::Automaton;
use crate::optimise::table::Table;
use crate::runtime::Features;
use crate::runtime::automaton::Split;

const TABLES: Template<Features> = Template::new(
    "
    /// For each byte, its class. No rule tells the bytes of one class apart.
    #classes
    #rows
    /// The rules that a state accepts lie from its entry in `ACCEPTS_FROM` to the next state's.
    #accepts
    // if context

    fn split(rule: Rule) -> Split {
        match rule {
            #splits
            _ => Split::Tail(0),
        }
    }
    // end",
);

pub fn emit(out: &mut Writer, Automaton { dfa, splits, .. }: &Automaton, features: &Features) {
    let table = Table::of(dfa);
    let starts: Vec<u32> = dfa.starts.iter().map(|state| state.0).collect();
    let (mut accepts, mut accepts_from) = (Vec::new(), vec![0]);
    for rules in dfa.accepts.iter() {
        accepts.extend(rules.iter().map(|rule| rule.0));
        accepts_from.push(accepts.len() as u32);
    }
    let cuts = splits.enumerate().filter(|(_, split)| **split != Split::Tail(0));
    paste!(out, TABLES, features;
        classes => numbers(out, "CLASS", &dfa.class_of.map(u32::from)),
        rows => {
            numbers(out, "START", &starts);
            numbers(out, "TEMPLATES", &table.templates);
            numbers(out, "TEMPLATE_OF", &table.template_of);
            numbers(out, "BASE", &table.differences.base);
            numbers(out, "CHECK", &table.differences.check);
            numbers(out, "NEXT", &table.differences.value);
        },
        accepts => {
            numbers(out, "ACCEPTS_FROM", &accepts_from);
            numbers(out, "ACCEPTS", &accepts);
        },
        splits => cuts.clone().for_each(|(rule, split)| emit!(out, "{rule} => Split::{split:?},")),
    );
}

/// A private static array of the narrowest type, on one line if it is short.
pub fn numbers(out: &mut Writer, name: &str, values: &[u32]) {
    const MAX_ON_ONE_LINE: usize = 24;
    let ty = unsigned_type(values.iter().copied().max().unwrap_or(0) as usize);
    let head = format!("static {name}: [{ty}; {}] =", values.len());
    if values.len() <= MAX_ON_ONE_LINE {
        return emit!(out, "{head} {values:?};");
    }
    emit!(out, "{head} [");
    out.list(values);
    out.line("];");
}
