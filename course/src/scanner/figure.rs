//! Draws a small automaton from left to right, in columns.

use shared::IdVec;

use super::machine::{Machine, NodeId};
use crate::document::Block;
use crate::html::svg::{self, Length};

const MAX_STATES: usize = 60;
const MAX_ARROWS: usize = 90;
const MAX_LABEL: usize = 14;
const RADIUS: f64 = 16.0;
const ROW: f64 = 84.0;

type Point = (f64, f64);

/// Nothing for one that no eye could follow.
pub fn draw(machine: &Machine, is_nfa: bool) -> Option<Block> {
    let ids = || machine.nodes.ids();
    let arrows = Vec::from_iter(ids().flat_map(|from| {
        machine
            .arrows(from)
            .into_iter()
            .map(move |(on, to)| (from, svg::shortened(&on, MAX_LABEL), to))
    }));
    (machine.nodes.len() <= MAX_STATES && arrows.len() <= MAX_ARROWS).then_some(())?;
    let pitch = 70.0 + arrows.iter().map(|arrow| svg::width(&arrow.1)).max().unwrap_or(0) as f64;
    let cells = cells(machine, &arrows, is_nfa);
    let place = |node: NodeId| (50.0 + pitch * cells[node].0 as f64, ROW * cells[node].1 as f64);

    let (mut out, mut heights) = (String::new(), vec![0.0]);
    for (from, on, to) in &arrows {
        let (a, b) = (place(*from), place(*to));
        let has_return = arrows.iter().any(|other| (other.0, other.2) == (*to, *from));
        let is_straight = cells[*to].0 == cells[*from].0 + 1 && !has_return;
        let (shape, middle) = if from == to { circuit(a) } else { curve(a, b, is_straight) };
        out += &(shape + &svg::text(middle.0 as Length, middle.1 as Length - 5, "on", on));
        heights.push(middle.1);
    }
    for (id, node) in machine.nodes.enumerate() {
        let (x, y) = place(id);
        let circle = |radius: f64| format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>");
        out += &circle(RADIUS);
        out.extend((!node.accepts.is_empty()).then(|| circle(RADIUS - 3.0)));
        out += &svg::text(x as Length, y as Length + 5, "", &node.name);
        out.extend(machine.starts.contains(&id).then(|| {
            arrow(format!("M{} {y}H{}", x - 44.0, x - RADIUS), (x - 44.0, y), (x - RADIUS, y))
        }));
        heights.push(y);
    }
    let right = ids().map(|node| place(node).0).fold(0.0, f64::max) + pitch / 2.0 + 20.0;
    let (top, bottom) =
        heights.iter().fold((0.0, 0.0), |(top, bottom): Point, &y| (top.min(y), bottom.max(y)));
    let extent = (top as Length - 26, right as Length, bottom as Length + 26);
    let drawing = svg::figure("diagram", "The automaton", extent, &out);
    Some(Block::Figure(format!("<div class=\"pane\">{drawing}</div>\n")))
}

/// The column and the row of each state. Thompson's pieces are numbered from left to right, so
/// there a state comes after all lower ones that lead to it; in a DFA, after the first.
fn cells(
    machine: &Machine,
    arrows: &[(NodeId, String, NodeId)],
    is_nfa: bool,
) -> IdVec<NodeId, (usize, usize)> {
    let mut cells: IdVec<NodeId, (usize, usize)> = IdVec::new();
    for node in machine.nodes.ids() {
        let leading =
            || arrows.iter().filter(|it| it.2 == node && it.0 < node).map(|it| cells[it.0]);
        let columns = leading().map(|(column, _)| column + 1);
        let column = if is_nfa { columns.max() } else { columns.min() }.unwrap_or(0);
        let mut row = leading().map(|(_, row)| row).min().unwrap_or(0);
        // A new choice goes under all of the pieces before it.
        let is_taken = |row: usize| {
            cells
                .iter()
                .any(|it| if is_nfa { it.0 >= column && it.1 >= row } else { *it == (column, row) })
        };
        while is_taken(row) {
            row += 1;
        }
        cells.push((column, row));
    }
    cells
}

/// The point at `distance` from `from`, on the way to `to`.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let share = distance / (to.0 - from.0).hypot(to.1 - from.1);
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

/// A path, with a head at `tip` that points away from `behind`.
fn arrow(path: String, behind: Point, tip: Point) -> String {
    let base = towards(tip, behind, 9.0);
    let (across, down) = ((base.1 - tip.1) * 0.45, (tip.0 - base.0) * 0.45);
    let corners = format!(
        "{:.0} {:.0}L{:.0} {:.0}",
        base.0 + across,
        base.1 + down,
        base.0 - across,
        base.1 - down
    );
    svg::path(&path)
        + &format!("<path class=\"head\" d=\"M{:.0} {:.0}L{corners}z\"/>", tip.0, tip.1)
}

/// It bends to its right, so that it misses the arrow back. Also gives its middle.
fn curve(a: Point, b: Point, is_straight: bool) -> (String, Point) {
    let (across, down) = (b.0 - a.0, b.1 - a.1);
    let length = across.hypot(down);
    let bend = if is_straight { 0.0 } else { 0.2 + 22.0 / length };
    // Over a long way, it has to clear the rows that it passes.
    let bend = if across > 150.0 && down == 0.0 { -bend } else { bend };
    let control = ((a.0 + b.0) / 2.0 - bend * down, (a.1 + b.1) / 2.0 + bend * across);
    let (from, to) = (towards(a, control, RADIUS), towards(b, control, RADIUS));
    let path = format!(
        "M{:.0} {:.0}Q{:.0} {:.0} {:.0} {:.0}",
        from.0, from.1, control.0, control.1, to.0, to.1
    );
    let middle = ((from.0 + 2.0 * control.0 + to.0) / 4.0, (from.1 + 2.0 * control.1 + to.1) / 4.0);
    (arrow(path, control, to), middle)
}

/// An arrow from a state to itself.
fn circuit((x, y): Point) -> (String, Point) {
    let path = format!("M{} {}c-16 -34 32 -34 16 0", x - 8.0, y - 14.0);
    (arrow(path, (x + 20.0, y - 44.0), (x + 8.0, y - 14.0)), (x, y - 39.0))
}
