//! A transition diagram for each nonterminal: a path for each rule, from the first state to the last.

use super::escape;
use super::svg::{self, Length};
use crate::EMPTY;
use crate::Subject;
use crate::document::{Block, Section};
use grammar::model::SymbolId;

const RADIUS: Length = 11;
const ROW: Length = 42;

pub fn diagrams(subject: &Subject) -> Section {
    let figure = |head: SymbolId| {
        let name = escape(subject.name(head));
        format!(
            "<figure id=\"d{head}\"><figcaption><a href=\"#n{head}\"><code>{name}</code></a></figcaption>{}</figure>\n",
            draw(subject, head)
        )
    };
    let figures: String = subject.grammar.nonterminals().map(figure).collect();
    Section::new(
        "Transition diagrams",
        vec![Block::Figure(format!("<div class=\"diagrams\">\n{figures}</div>\n"))],
    )
}

fn draw(subject: &Subject, head: SymbolId) -> String {
    let rules = subject.grammar.rules_of(head);
    let step = |name: &str| svg::width(name) + 2 * RADIUS + 28;
    let length = |&rule| {
        subject.names(subject.body(rule)).into_iter().map(step).sum::<Length>().max(step(EMPTY))
    };
    let bend = if rules.len() > 1 { 22 } else { 0 };
    let (start, top) = (RADIUS + 20, 30);
    let end = start + 2 * bend + rules.iter().map(length).max().unwrap_or(0);

    let mut out =
        svg::path(&format!("M0 {top}H{}", start - RADIUS)) + &svg::arrowhead(start - RADIUS, top);
    let (mut circles, mut states) = (String::new(), 0);
    let mut state = |x: Length, y: Length| {
        circles += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\"/>");
        circles += &svg::text(x, y + 4, "number", &states.to_string());
        states += 1;
    };
    state(start, top);
    for (row, &rule) in (0..).zip(rules) {
        let (y, body) = (top + ROW * row, subject.body(rule));
        out += &match row {
            0 => svg::path(&format!("M{start} {y}H{end}")) + &svg::arrowhead(end - RADIUS - 3, y),
            _ => svg::path(&format!(
                "M{start} {top}V{}q0 14 14 14H{}q14 0 14 -14V{top}",
                y - 14,
                end - 14
            )),
        };
        if row == 1 {
            out += &format!("<path class=\"head\" d=\"M{end} {}l-4 9h8z\"/>", top + RADIUS + 3);
        }
        let mut x = start + bend;
        for (at, symbol) in body.iter().map(Some).chain(body.is_empty().then_some(None)).enumerate()
        {
            let name = symbol.map_or(EMPTY, |&symbol| subject.name(symbol));
            let middle = x + step(name) / 2 - 3;
            out += &match symbol {
                Some(&symbol) if !subject.grammar.is_terminal(symbol) => {
                    format!("<a href=\"#d{symbol}\">{}</a>", svg::text(middle, y - 7, "", name))
                }
                _ => svg::text(middle, y - 7, "token", name),
            };
            x += step(name);
            if at + 1 < body.len() {
                out += &svg::arrowhead(x - RADIUS, y);
                state(x, y);
            }
        }
        out.push('\n');
    }
    state(end, top);
    out += &format!("<circle cx=\"{end}\" cy=\"{top}\" r=\"{}\"/>{circles}", RADIUS + 3);
    let bottom = top + ROW * (rules.len() as Length - 1) + RADIUS + 6;
    svg::figure(
        "diagram",
        &format!("The transition diagram of {}", subject.name(head)),
        (0, end + RADIUS + 6, bottom),
        &out,
    )
}
