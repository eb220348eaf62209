//! What a command has to say, apart from the format that it is said in.

use std::fmt;

use super::tree::Tree;
use grammar::automaton::StateId;
use grammar::model::{RuleId, SymbolId};

/// Something that a page can link to. It displays as the id of its element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// By its number in the file.
    Rule(RuleId),
    Nonterminal(SymbolId),
    State(StateId),
    /// The row of a parsing table for a state, or for a symbol.
    Row(u32),
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Anchor::Rule(rule) => write!(f, "r{rule}"),
            Anchor::Nonterminal(symbol) => write!(f, "n{symbol}"),
            Anchor::State(state) => write!(f, "s{state}"),
            Anchor::Row(key) => write!(f, "t{key}"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub text: String,
    /// Whether it is grammar, and not prose.
    pub code: bool,
    pub link: Option<Anchor>,
}

/// A run of text.
#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Piece>);

/// Joins strings and lines into a [`Line`].
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::document::Line::join([$($crate::document::Line::from($part)),*], "")
    };
}
pub(super) use phrase;

impl Line {
    pub fn code(text: impl Into<String>) -> Line {
        Line(vec![Piece { text: text.into(), code: true, link: None }])
    }

    /// Reads what stands between backticks as grammar.
    pub fn marked(text: &str) -> Line {
        let piece = |(index, text): (usize, &str)| Piece {
            text: text.to_owned(),
            code: index % 2 == 1,
            link: None,
        };
        Line(text.split('`').enumerate().map(piece).collect())
    }

    pub fn to(mut self, anchor: Anchor) -> Line {
        self.0.iter_mut().for_each(|piece| piece.link = Some(anchor));
        self
    }

    pub fn join(lines: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        let mut pieces = Vec::new();
        for (index, line) in lines.into_iter().enumerate() {
            if index > 0 && !separator.is_empty() {
                pieces.push(Piece { text: separator.to_owned(), code: false, link: None });
            }
            pieces.extend(line.0);
        }
        Line(pieces)
    }

    /// The text alone, for a table.
    pub fn plain(&self) -> String {
        self.0.iter().map(|piece| piece.text.as_str()).collect()
    }

    /// With grammar in backticks, for a sentence.
    pub fn quoted(&self) -> String {
        let quote = |piece: &Piece| {
            if piece.code { format!("`{}`", piece.text) } else { piece.text.clone() }
        };
        self.0.iter().map(quote).collect()
    }
}

impl<T: Into<String>> From<T> for Line {
    fn from(text: T) -> Line {
        Line(vec![Piece { text: text.into(), code: false, link: None }])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Empty for a table without a header.
    pub header: Vec<Line>,
    pub rows: Vec<(Option<Anchor>, Vec<Line>)>,
    /// The column that is set flush right, as the input of a parser is.
    pub right: Option<usize>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<Line>>) -> Table {
        Table {
            header: header.iter().map(|&title| title.into()).collect(),
            rows: rows.into_iter().map(|cells| (None, cells)).collect(),
            right: None,
        }
    }
}

/// A parsing table: sparse, with a column for each symbol.
#[derive(Clone, Debug)]
pub struct Grid {
    pub corner: &'static str,
    pub columns: Vec<(SymbolId, Line)>,
    /// The first column of GOTO.
    pub divide: Option<usize>,
    pub rows: Vec<GridRow>,
}

#[derive(Clone, Debug)]
pub struct GridRow {
    /// The number of its state or symbol.
    pub key: u32,
    pub label: Line,
    /// Several entries in a cell are a conflict.
    pub cells: std::collections::BTreeMap<SymbolId, Vec<Line>>,
}

impl Grid {
    pub fn dense(&self) -> Table {
        let row = |row: &GridRow| {
            let cell = |(symbol, _): &(SymbolId, Line)| {
                Line::join(row.cells.get(symbol).into_iter().flatten().cloned(), " / ")
            };
            (None, [row.label.clone()].into_iter().chain(self.columns.iter().map(cell)).collect())
        };
        let titles = self.columns.iter().map(|(_, title)| title.clone());
        let header = [self.corner.into()].into_iter().chain(titles).collect();
        Table { header, rows: self.rows.iter().map(row).collect(), right: None }
    }

    /// For a table that is too wide: a line for each entry of each row, with the columns that hold it.
    pub fn listed(&self) -> Table {
        let mut table = Table::new(&[self.corner, "Entry", "On"], []);
        for row in &self.rows {
            let mut entries: Vec<(Line, Vec<String>)> = Vec::new();
            let mut places = rustc_hash::FxHashMap::default();
            for (symbol, title) in &self.columns {
                let Some(cell) = row.cells.get(symbol) else { continue };
                let entry = Line::join(cell.iter().cloned(), " / ");
                let place = *places.entry(entry.plain()).or_insert(entries.len());
                entries.extend((place == entries.len()).then(|| (entry, Vec::new())));
                entries[place].1.push(title.plain());
            }
            for (index, (entry, columns)) in entries.into_iter().enumerate() {
                let anchor = (index == 0).then_some(Anchor::Row(row.key));
                let label = anchor.map(|_| row.label.clone()).unwrap_or_default();
                table.rows.push((anchor, vec![label, entry, Line::code(columns.join(" "))]));
            }
        }
        table
    }
}

/// A small table under a title: an item set.
#[derive(Clone, Debug)]
pub struct Card {
    pub anchor: Anchor,
    pub title: Line,
    pub table: Table,
    /// How many of the rows are the kernel.
    pub kernel: usize,
    pub footer: Line,
}

#[derive(Clone, Debug)]
pub enum Block {
    Paragraph(Line),
    List(Vec<Line>),
    Table(Table),
    Grid(Grid),
    Cards(Vec<Card>),
    /// Side by side, each under its caption.
    Trees(Vec<(Line, Tree)>),
    /// Markup that only the page shows.
    Figure(String),
}

#[derive(Clone, Debug)]
pub struct Section {
    pub title: String,
    pub blocks: Vec<Block>,
    /// Whether a page shows only the title until it is asked for more.
    pub is_folded: bool,
}

impl Section {
    pub fn new(title: impl Into<String>, blocks: Vec<Block>) -> Section {
        Section { title: title.into(), blocks, is_folded: false }
    }

    pub fn folded(self) -> Section {
        Section { is_folded: true, ..self }
    }

    pub fn say(&mut self, sentence: impl Into<Line>) {
        self.blocks.push(Block::Paragraph(sentence.into()));
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub title: String,
    pub sections: Vec<Section>,
}
