//! Routes the transitions that lead back or across in the drawing of an automaton.
//!
//! All transitions into a state have the same symbol, so they can share one wire. It has a vertical
//! track in each *gutter* that it needs, which is the space to the left of a column, and it crosses
//! a column in a horizontal *lane* between two boxes.

use shared::IdVec;

use super::frame::{Frame, PORT};
use super::svg::{self, Length};
use grammar::automaton::StateId;

/// Between parallel wires.
pub const PITCH: Length = 9;
/// How far below the top of a box its wire arrives.
const ARRIVAL: Length = PORT + 22;

/// The height that a box needs for this many wires to leave it.
pub fn room(leaving: usize) -> Length {
    ARRIVAL + 12 + PITCH * leaving as Length
}

pub struct Net {
    pub target: StateId,
    pub sources: Vec<StateId>,
}

/// What a wire does in one gutter.
struct Stretch {
    column: usize,
    /// From 1, or 0 if the wire goes straight through.
    track: Length,
    /// The heights at which it leaves boxes.
    taps: Vec<(StateId, Length)>,
    /// The height at which it comes in from the right.
    entry: Option<Length>,
    /// The height at which it goes on: to the left, or in the last gutter into its target.
    exit: Length,
}

pub struct Wire {
    pub target: StateId,
    pub arrival: Length,
    /// From right to left.
    stretches: Vec<Stretch>,
}

pub struct Wiring {
    pub wires: Vec<Wire>,
    /// How many tracks each gutter has.
    pub tracks: Vec<Length>,
    /// The heights of the highest lane and the lowest.
    pub extent: (Length, Length),
}

#[derive(Clone, Default)]
struct Gutter {
    /// The heights of its horizontal lines.
    taken: Vec<Length>,
    /// The parts of each track that are in use.
    tracks: Vec<Vec<(Length, Length)>>,
}

impl Gutter {
    fn is_free(&self, y: Length) -> bool {
        self.taken.iter().all(|other| (other - y).abs() >= PITCH - 1)
    }

    fn track(&mut self, low: Length, high: Length) -> Length {
        let fits = |parts: &Vec<(Length, Length)>| {
            parts.iter().all(|&(from, to)| to + PITCH < low || high + PITCH < from)
        };
        let index = self.tracks.iter().position(fits).unwrap_or(self.tracks.len());
        self.tracks.resize(self.tracks.len().max(index + 1), Vec::new());
        self.tracks[index].push((low, high));
        index as Length + 1
    }
}

pub fn route(frames: &IdVec<StateId, Frame>, nets: &[Net]) -> Wiring {
    let columns = frames.iter().map(|frame| frame.column + 1).max().unwrap_or(0);
    let mut gutters = vec![Gutter::default(); columns];
    for frame in frames.iter() {
        // A label stands above each arrow.
        gutters[frame.column].taken.extend([frame.top + PORT, frame.top + PORT - PITCH]);
    }
    for frame in nets.iter().map(|net| &frames[net.target]) {
        gutters[frame.column].taken.extend([frame.top + ARRIVAL, frame.top + ARRIVAL - PITCH]);
    }
    // A wire leaves a box on the left, unless its target is in the next column.
    let gutter_of =
        |source: StateId, net: &Net| frames[source].column.max(frames[net.target].column);
    let mut tap = |source: StateId, net: &Net| {
        let (frame, gutter) = (&frames[source], &mut gutters[gutter_of(source, net)]);
        let lowest = frame.top + frame.height - 8;
        let y = (frame.top + PORT + PITCH..=lowest)
            .rev()
            .find(|&y| gutter.is_free(y))
            .unwrap_or(lowest);
        gutter.taken.push(y);
        (source, y)
    };
    let taps: Vec<Vec<_>> = nets
        .iter()
        .map(|net| net.sources.iter().map(|&source| tap(source, net)).collect())
        .collect();

    let (mut wires, mut extent) = (Vec::new(), (0, 0));
    for (net, taps) in nets.iter().zip(taps) {
        let (home, arrival) = (frames[net.target].column, frames[net.target].top + ARRIVAL);
        let furthest =
            net.sources.iter().map(|&source| gutter_of(source, net)).fold(home, usize::max);
        let (mut stretches, mut entry) = (Vec::new(), None);
        for column in (home..=furthest).rev() {
            let taps: Vec<_> = taps
                .iter()
                .copied()
                .filter(|&(source, _)| gutter_of(source, net) == column)
                .collect();
            let heights: Vec<Length> = taps.iter().map(|&(_, y)| y).chain(entry).collect();
            let mut exit = arrival;
            if column > home {
                let wanted =
                    heights.iter().copied().min_by_key(|y| (y - arrival).abs()).unwrap_or(arrival);
                let crossed = || frames.iter().filter(|frame| frame.column == column - 1);
                let is_lane = |&y: &Length| {
                    crossed().all(|frame| y < frame.top - 6 || y > frame.top + frame.height + 6)
                        && gutters[column - 1].is_free(y)
                        && (heights.contains(&y) || gutters[column].is_free(y))
                };
                exit = (0..)
                    .flat_map(|away| [wanted + away, wanted - away])
                    .find(is_lane)
                    .unwrap_or(wanted);
                gutters[column - 1..=column].iter_mut().for_each(|gutter| gutter.taken.push(exit));
                extent = (exit.min(extent.0), exit.max(extent.1));
            }
            let (low, high) =
                heights.iter().fold((exit, exit), |(low, high), &y| (y.min(low), y.max(high)));
            let track = if low == high { 0 } else { gutters[column].track(low, high) };
            stretches.push(Stretch { column, track, taps, entry, exit });
            entry = Some(exit);
        }
        wires.push(Wire { target: net.target, arrival, stretches });
    }
    Wiring {
        wires,
        tracks: gutters.iter().map(|gutter| gutter.tracks.len() as Length).collect(),
        extent,
    }
}

impl Wire {
    /// `trunks` and `lefts` are where each column's gutter and boxes start.
    pub fn draw(
        &self,
        frames: &IdVec<StateId, Frame>,
        trunks: &[Length],
        lefts: &[Length],
    ) -> String {
        let (mut commands, mut dots, mut previous) = (String::new(), String::new(), 0);
        for Stretch { column, track, taps, entry, exit } in &self.stretches {
            let x = trunks[*column] + PITCH * track;
            commands.extend(entry.map(|y| format!("M{previous} {y}H{x}V{exit}")));
            for &(source, y) in taps {
                let frame = &frames[source];
                let side =
                    lefts[frame.column] + if frame.column < *column { frame.width } else { 0 };
                commands += &format!("M{side} {y}H{x}V{exit}");
                dots += &format!("<circle cx=\"{side}\" cy=\"{y}\" r=\"4.5\"/>");
            }
            previous = x;
        }
        commands += &format!("M{previous} {}H{}", self.arrival, lefts[frames[self.target].column]);
        svg::path(&commands) + &dots
    }
}
