//! A document as one page that needs nothing else: no network, no fonts, no Graphviz.
//!
//! All of it is there without scripts; they add the stepper, previews of links and zooming.

mod automaton;
mod diagrams;
mod frame;
pub mod railroad;
pub mod svg;
pub mod tree;
mod wires;

pub use automaton::automaton;
pub use diagrams::diagrams;

use super::document::{Anchor, Block, Card, Document, Grid, Line, Section, Table};

/// A parsing table with more cells than this is a list, which a browser can still lay out.
const MAX_CELLS: usize = 150_000;

/// A section with more markup than this is folded, so that a browser need not lay it out at once.
const MAX_OPEN: usize = 25_000;

/// The first section, which has the rules, stays in view beside the others.
pub fn page(document: &Document) -> String {
    let title = escape(&document.title);
    let (mut links, mut aside, mut main) = (String::new(), String::new(), String::new());
    for (index, Section { title, blocks, is_folded }) in document.sections.iter().enumerate() {
        let (title, content) = (escape(title), blocks.iter().map(block).collect::<String>());
        let is_lead =
            index == 0 || content.contains("id=\"stepper\"") || content.contains("id=\"explorer\"");
        let open = if !is_folded && (is_lead || content.len() <= MAX_OPEN) { " open" } else { "" };
        let section = format!(
            "<details id=\"part{index}\"{open}>\n<summary><h2>{title}</h2></summary>\n{content}</details>\n"
        );
        if index == 0 {
            aside = section;
        } else {
            links += &format!("<a href=\"#part{index}\">{title}</a>");
            main += &section;
        }
    }
    let style = concat!(include_str!("theme.css"), include_str!("page.css"));
    let script = include_str!("page.js");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1><nav>{links}</nav></header>\n\
         <aside>\n{aside}</aside>\n<main>\n{main}</main>\n<script>\n\"use strict\";\n{{\n{script}}}\n</script>\n</body>\n</html>\n"
    )
}

/// For text, and for an attribute in double quotes.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn inline(line: &Line) -> String {
    let mut out = String::new();
    for piece in &line.0 {
        let text = escape(&piece.text);
        out += &match (piece.link, piece.code) {
            (Some(anchor), true) => format!("<a href=\"#{anchor}\"><code>{text}</code></a>"),
            (Some(anchor), false) => format!("<a href=\"#{anchor}\">{text}</a>"),
            (None, true) => format!("<code>{text}</code>"),
            (None, false) => text,
        };
    }
    out
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(line) => format!("<p>{}</p>\n", inline(line)),
        Block::List(items) if items.is_empty() => String::new(),
        Block::List(items) => {
            let items: String =
                items.iter().map(|item| format!("<li>{}</li>\n", inline(item))).collect();
            format!("<ul>\n{items}</ul>\n")
        }
        Block::Table(content) => format!("<div class=\"wide\">{}</div>\n", table(content, None)),
        Block::Grid(content) => grid(content),
        Block::Cards(cards) => {
            format!("<div class=\"cards\">\n{}</div>\n", cards.iter().map(card).collect::<String>())
        }
        Block::Trees(trees) => {
            let figure = |(caption, content)| {
                format!(
                    "<figure><figcaption>{}</figcaption>{}</figure>\n",
                    inline(caption),
                    tree::draw(content, false)
                )
            };
            let figures: String =
                trees.iter().map(|(caption, content)| figure((caption, content))).collect();
            format!("<div class=\"trees\">\n{figures}</div>\n")
        }
        Block::Figure(markup) => markup.clone(),
    }
}

/// A line is drawn above the row at `divide`.
fn table(table: &Table, divide: Option<usize>) -> String {
    let cells = |tag: &str, cells: &[Line]| {
        let cell = |(column, line): (usize, &Line)| {
            let class = if table.right == Some(column) { " class=\"right\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", inline(line))
        };
        cells.iter().enumerate().map(cell).collect::<String>()
    };
    let mut out = String::from("<table>");
    if !table.header.is_empty() {
        out += &format!("<thead><tr>{}</tr></thead>", cells("th", &table.header));
    }
    for (index, (anchor, row)) in table.rows.iter().enumerate() {
        let attribute = match anchor {
            Some(Anchor::Row(key)) => format!(" data-row=\"{key}\""),
            Some(anchor) => format!(" id=\"{anchor}\""),
            None if divide == Some(index) => " class=\"divide\"".to_owned(),
            None => String::new(),
        };
        out += &format!("\n<tr{attribute}>{}</tr>", cells("td", row));
    }
    out + "</table>"
}

pub fn grid(grid: &Grid) -> String {
    if grid.rows.len() * grid.columns.len() > MAX_CELLS {
        return format!("<div class=\"pane\">{}</div>\n", table(&grid.listed(), None));
    }
    let mut out = String::from("<div class=\"pane\"><table class=\"grid\">");
    if let Some(divide) = grid.divide {
        out += &format!("<colgroup span=\"{}\"></colgroup>", divide + 1);
        out += &format!(
            "<colgroup class=\"goto\" span=\"{}\"></colgroup>",
            grid.columns.len() - divide
        );
    }
    out += &format!("<thead><tr><th>{}</th>", grid.corner);
    for (symbol, title) in &grid.columns {
        out += &format!("<th data-column=\"{symbol}\">{}</th>", inline(title));
    }
    out += "</tr></thead>";
    for row in &grid.rows {
        out += &format!("\n<tr data-row=\"{}\"><th>{}</th>", row.key, inline(&row.label));
        for (symbol, _) in &grid.columns {
            let entries: Vec<String> =
                row.cells.get(symbol).into_iter().flatten().map(inline).collect();
            // End tags are optional here, and would be much of a large page.
            out += if entries.len() > 1 { "<td class=\"conflict\">" } else { "<td>" };
            out += &entries.join("<br>");
        }
        out += "</tr>";
    }
    out + "</table></div>\n"
}

fn card(card: &Card) -> String {
    let (title, footer) = (inline(&card.title), inline(&card.footer));
    let items = table(&card.table, Some(card.kernel));
    format!("<article id=\"{}\"><h3>{title}</h3>{items}<p>{footer}</p></article>\n", card.anchor)
}
