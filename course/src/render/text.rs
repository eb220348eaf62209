//! A document for the terminal.

use unicode_width::UnicodeWidthStr;

use super::{align, fitted};
use crate::document::{Block, Card, Document, Line, Table};
use crate::tree::Tree;

const WIDTH: usize = 100;

pub fn text(document: &Document) -> String {
    let mut parts = Vec::new();
    for section in &document.sections {
        parts.push(format!("== {} ==\n", section.title));
        parts.extend(section.blocks.iter().map(block).filter(|text| !text.is_empty()));
    }
    parts.join("\n")
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(line) => wrap(&line.quoted(), "", ""),
        Block::List(items) => items.iter().map(|item| wrap(&item.quoted(), "- ", "  ")).collect(),
        Block::Table(content) => table(content, ""),
        Block::Grid(grid) => table(&fitted(grid), ""),
        Block::Cards(cards) => cards.iter().map(card).collect::<Vec<_>>().join("\n"),
        Block::Trees(all) => trees(all),
        Block::Figure(_) => String::new(),
    }
}

/// Breaks lines between words, but not between backticks.
fn wrap(text: &str, first: &str, indent: &str) -> String {
    let (mut out, mut column, mut quoted) = (first.to_owned(), first.len(), false);
    let words = text.split(|c| {
        quoted ^= c == '`';
        c == ' ' && !quoted
    });
    for (index, word) in words.enumerate() {
        if index > 0 && column + 1 + word.width() > WIDTH {
            out.extend(["\n", indent]);
            column = indent.len();
        } else if index > 0 {
            out.push(' ');
            column += 1;
        }
        out.push_str(word);
        column += word.width();
    }
    out + "\n"
}

fn lines(mut rows: Vec<Vec<String>>, right: Option<usize>, indent: &str, gap: &str) -> String {
    align(&mut rows, right);
    rows.iter()
        .map(|row| format!("{indent}{}", row.join(gap)).trim_end().to_owned() + "\n")
        .collect()
}

fn table(table: &Table, indent: &str) -> String {
    let header = Some(&table.header).filter(|header| !header.is_empty());
    let rows = header.into_iter().chain(table.rows.iter().map(|(_, cells)| cells));
    lines(
        rows.map(|row| row.iter().map(Line::plain).collect()).collect(),
        table.right,
        indent,
        "  ",
    )
}

pub fn card_body(card: &Card) -> String {
    let footer = card.footer.plain();
    table(&card.table, "    ") + &if footer.is_empty() { footer } else { format!("  {footer}\n") }
}

fn card(card: &Card) -> String {
    format!("{}\n{}", card.title.plain(), card_body(card))
}

/// Side by side if they fit, or else one below the other.
pub fn trees(trees: &[(Line, Tree)]) -> String {
    let drawn = |(caption, tree): &(Line, Tree)| {
        let caption = Some(caption.plain()).filter(|caption| !caption.is_empty());
        caption.into_iter().chain(tree.outline()).collect()
    };
    let columns: Vec<Vec<String>> = trees.iter().map(drawn).collect();
    let width =
        |column: &Vec<String>| column.iter().map(|line| line.width()).max().unwrap_or(0) + 4;
    if columns.iter().map(width).sum::<usize>() > WIDTH {
        return columns
            .iter()
            .map(|column| column.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n");
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let row = |at: usize| {
        columns.iter().map(|column| column.get(at).cloned().unwrap_or_default()).collect()
    };
    lines((0..height).map(row).collect(), None, "", "    ")
}
