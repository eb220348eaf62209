//! Writes the automaton as tables. Every parser has them, for its errors if for nothing else.

use shared::Id;
use shared::output::Writer;
use shared::pack::Packed;

use super::Context;
use grammar::tables::compact::Compact;

pub fn emit(out: &mut Writer, cx: &Context) {
    let (grammar, table) = (&cx.extended, &cx.table);
    let compact = Compact::of(grammar, table);
    out.blank();
    packed(out, "ACTION", &compact.actions, &compact.default_actions);
    packed(out, "GOTO", &compact.gotos, &compact.default_gotos);
    if cx.has.tables {
        let reads = table.rows.iter().map(|row| u32::from(row.immediate().is_none()));
        out.numbers("READS", &Vec::from_iter(reads));
    }
    out.numbers(
        "RULE_HEAD",
        &Vec::from_iter(
            grammar.rules.iter().map(|rule| (rule.head.index() - grammar.terminal_count()) as u32),
        ),
    );
    // The marker of a start symbol is never on the stack.
    let length = |id| if grammar.accepts_by(id) { 2 } else { grammar.rules[id].body.len() as u32 };
    out.numbers("RULE_LENGTH", &Vec::from_iter(grammar.rules.ids().map(length)));
    if cx.has.below || (cx.has.stacks && (cx.has.error_rules || cx.has.panic || cx.has.merges)) {
        stack_of(out, cx);
    }
}

fn stack_of(out: &mut Writer, cx: &Context) {
    let grammar = cx.grammar;
    out.line("/// Which stack holds the value that goes with each state, counted from 1.");
    let stack = |symbol| cx.values.stored[symbol].map(|ty| ty.0 + 1);
    let states = cx.analysis.lr.automaton.states.iter();
    out.numbers(
        "STACK_OF",
        &Vec::from_iter(
            states.map(|state| state.accessing_symbol(grammar).and_then(stack).unwrap_or(0)),
        ),
    );
}

pub fn packed(out: &mut Writer, name: &str, packed: &Packed, defaults: &[u32]) {
    for (part, values) in [
        ("BASE", &packed.base[..]),
        ("CHECK", &packed.check),
        ("VALUE", &packed.value),
        ("DEFAULT", defaults),
    ] {
        out.numbers(&format!("{name}_{part}"), values);
    }
}
