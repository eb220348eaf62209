//! Documents as plain text and as Markdown.

mod markdown;
mod text;

pub use markdown::markdown;
pub use text::text;

use unicode_width::UnicodeWidthStr;

use super::document::{Grid, Table};

/// A parsing table with more columns than fit a wide screen becomes a list.
fn fitted(grid: &Grid) -> Table {
    const MAX_COLUMNS: usize = 32;
    if grid.columns.len() > MAX_COLUMNS { grid.listed() } else { grid.dense() }
}

/// Pads the cells of each column to one width. A very long cell sticks out, so that it does not
/// widen every row.
fn align(rows: &mut [Vec<String>], right: Option<usize>) {
    const MAX_WIDTH: usize = 100;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows.iter() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(MAX_WIDTH).max(*width);
        }
    }
    for row in rows {
        for (column, (width, cell)) in widths.iter().zip(row).enumerate() {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            cell.insert_str(if right == Some(column) { 0 } else { cell.len() }, &padding);
        }
    }
}
