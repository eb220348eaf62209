//! Writes the automaton as tables.

use shared::emit;
use shared::output::Writer;

use crate::automaton::Automaton;
use crate::optimise::table::Table;
use crate::runtime::matcher::Split;

pub fn emit(out: &mut Writer, Automaton { dfa, splits, .. }: &Automaton) {
    let table = Table::of(dfa);
    let accepts: Vec<u32> = dfa.accepts.iter().flatten().map(|rule| rule.0).collect();
    let mut accepts_from = vec![0];
    dfa.accepts.iter().for_each(|rules| {
        accepts_from.push(accepts_from[accepts_from.len() - 1] + rules.len() as u32)
    });

    out.numbers("CLASS", &dfa.class_of.map(u32::from));
    out.numbers("START", &dfa.starts.iter().map(|state| state.0).collect::<Vec<_>>());
    out.numbers("TEMPLATES", &table.templates);
    out.numbers("TEMPLATE_OF", &table.template_of);
    out.numbers("BASE", &table.differences.base);
    out.numbers("CHECK", &table.differences.check);
    out.numbers("NEXT", &table.differences.value);
    out.numbers("ACCEPTS_FROM", &accepts_from);
    out.numbers("ACCEPTS", &accepts);

    out.line("\nfn split(rule: Rule) -> Split {\nmatch rule {");
    for (rule, split) in splits.enumerate().filter(|(_, split)| **split != Split::Tail(0)) {
        emit!(out, "{rule} => Split::{split:?},");
    }
    out.line("_ => Split::Tail(0),\n}\n}\n");
}
