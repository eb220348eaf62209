//! The sections on operator precedence.

use shared::Diagnostic;
use shared::names::counted;

use crate::Subject;
use crate::document::{Block, Grid, GridRow, Line, Section, Table, phrase};
use crate::operator::{self, Relations};
use grammar::model::SymbolId;

const TITLE: &str = "Operator-precedence relations";
const DEFINITION: &str =
    "An operator grammar has no empty rule, and no two nonterminals side by side.";

/// For the outputs that are nothing without the relations.
pub fn required(subject: &Subject) -> Result<Relations, Diagnostic> {
    Relations::of(subject).map_err(|reason| {
        Diagnostic::error(format!("this is not an operator grammar: {}", reason.quoted()))
            .note(DEFINITION)
    })
}

pub fn sections(subject: &Subject, relations: Result<Relations, Line>) -> Vec<Section> {
    let relations = match relations {
        Ok(relations) => relations,
        Err(reason) => {
            let why = phrase!["This is not an operator grammar: ", reason, ". ", DEFINITION];
            return vec![Section::new(TITLE, vec![Block::Paragraph(why)])];
        }
    };
    let row = |symbol| {
        let ends = [&relations.leading[symbol], &relations.trailing[symbol]]
            .map(|set| subject.set(set, false));
        [subject.symbol(symbol)].into_iter().chain(ends).collect()
    };
    let ends = Table::new(
        &["Nonterminal", "LEADING", "TRAILING"],
        subject.grammar.nonterminals().map(row),
    );
    let ends = Section::new("LEADING and TRAILING", vec![Block::Table(ends)]);
    vec![ends, table(subject, &relations), outcome(subject, &relations)]
}

pub fn grid(subject: &Subject, relations: &Relations) -> Grid {
    let row = |&a: &SymbolId| {
        let cells =
            relations.cells.range((a, SymbolId::END)..).take_while(|((left, _), _)| *left == a);
        let cells = cells.map(|(&(_, b), cell)| {
            (b, cell.keys().map(|relation| Line::code(relation.sign())).collect())
        });
        GridRow { key: a.0, label: subject.symbol(a), cells: cells.collect() }
    };
    let columns = subject.terminals.iter().map(|&token| (token, subject.symbol(token))).collect();
    Grid { corner: "", columns, divide: None, rows: subject.terminals.iter().map(row).collect() }
}

fn table(subject: &Subject, relations: &Relations) -> Section {
    let mut section = Section::new(TITLE, vec![Block::Grid(grid(subject, relations))]);
    section.say("The row is the topmost terminal of the stack, and the column the next token.");
    if relations.settled > 0 {
        section.say(format!("Declared precedence settled {}.", counted(relations.settled, "cell")));
    }
    section
}

fn outcome(subject: &Subject, relations: &Relations) -> Section {
    let reason = |(a, b, cell)| operator::conflict_reason(subject, a, b, cell);
    let conflicts: Vec<Line> = relations.conflicts().map(reason).collect();
    if !conflicts.is_empty() {
        let count = counted(conflicts.len(), "conflict");
        let verdict = format!("{count}: this is not an operator-precedence grammar.");
        return Section::new(
            "Conflicts",
            vec![Block::Paragraph(verdict.into()), Block::List(conflicts)],
        );
    }
    let block = match relations.functions(&subject.grammar) {
        Some(values) => {
            let row = |&token: &SymbolId| {
                let (f, g) = values[token];
                vec![subject.symbol(token), f.to_string().into(), g.to_string().into()]
            };
            Block::Table(Table::new(&["Terminal", "f", "g"], subject.terminals.iter().map(row)))
        }
        None => Block::Paragraph(
            "There are none, because the graph of the relations has a cycle.".into(),
        ),
    };
    Section::new("Precedence functions", vec![block])
}
