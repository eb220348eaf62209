//! A document as GitHub-flavoured Markdown.

use super::{fitted, text};
use crate::document::{Block, Card, Document, Line, Piece, Table};

pub fn markdown(document: &Document) -> String {
    let mut parts = vec![format!("# {}\n", prose(&document.title))];
    for section in &document.sections {
        parts.push(format!("## {}\n", prose(&section.title)));
        parts.extend(section.blocks.iter().map(block).filter(|text| !text.is_empty()));
    }
    parts.join("\n")
}

fn block(block: &Block) -> String {
    let card =
        |card: &Card| format!("### {}\n\n{}", inline(&card.title), fenced(&text::card_body(card)));
    match block {
        Block::Paragraph(line) => inline(line) + "\n",
        Block::List(items) => items.iter().map(|item| format!("- {}\n", inline(item))).collect(),
        Block::Table(content) => table(content),
        Block::Grid(grid) => table(&fitted(grid)),
        Block::Cards(cards) => cards.iter().map(card).collect::<Vec<_>>().join("\n"),
        Block::Trees(trees) => fenced(&text::trees(trees)),
        Block::Figure(_) => String::new(),
    }
}

fn table(table: &Table) -> String {
    let row = |cells: &[Line]| {
        let cells: String =
            cells.iter().map(|cell| format!(" {} |", inline(cell).replace('|', "\\|"))).collect();
        format!("|{cells}\n")
    };
    let columns = table.rows.first().map_or(table.header.len(), |(_, cells)| cells.len());
    let mut header = table.header.clone();
    header.resize(columns, Line::default());
    let rule = |column| if table.right == Some(column) { " ---: |" } else { " --- |" };
    let body: String = table.rows.iter().map(|(_, cells)| row(cells)).collect();
    format!("{}|{}\n{body}", row(&header), (0..columns).map(rule).collect::<String>())
}

fn inline(line: &Line) -> String {
    let run = |pieces: &[Piece]| {
        let text: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
        if !pieces[0].code || text.is_empty() {
            return prose(&text);
        }
        let ticks = backticks(&text, 1);
        let pad = if ticks.len() > 1 { " " } else { "" };
        format!("{ticks}{pad}{text}{pad}{ticks}")
    };
    line.0.chunk_by(|a, b| a.code == b.code).map(run).collect()
}

fn prose(text: &str) -> String {
    let escaped = |c: char| "\\`*_[]<>&~$".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}

fn fenced(text: &str) -> String {
    let fence = backticks(text, 3);
    format!("{fence}text\n{text}{fence}\n")
}

/// More backticks in a row than `text` has.
fn backticks(text: &str, at_least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}
