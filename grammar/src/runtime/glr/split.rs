//! What a GLR parser adds to an LR parser. That runs as it is until it meets a conflict. The tokens
//! then wait here, and go through the [`Graph`] alone, until one stack is left to [`Replay`].

// if never
use super::drawing::Drawing;
use super::forks::Forks;
use super::graph::{EdgeId, Graph, Level, Progress, ReadingId};
use super::replay::Replay;
use crate::runtime::ambiguity::Ambiguity;
use crate::runtime::driver::States;
use crate::runtime::errors::{ParseError, SyntaxError};
use crate::runtime::step::{Rule, State};
use crate::runtime::symbols::{NONE, Symbol};
use crate::runtime::trial::Trial;
use shared::runtime::location::Location;

// end
/// A token that has been read since the split.
pub struct Waiting<V> {
    pub symbol: Symbol,
    pub value: V,
    pub location: Location,
}

pub struct Split<V> {
    pub graph: Graph,
    pub replay: Replay,
    pub tokens: Vec<Waiting<V>>,
    pub is_replaying: bool,
    /// What would have fitted, if the last of the tokens has not.
    pub expected: Option<Vec<Symbol>>,
    /// Where the replay will stop, if it will.
    pub ambiguity: Option<Box<Ambiguity>>,
}

/// Whether an error in the LR table stands for a conflict, or may do so once there is a token.
#[inline(always)]
pub fn splits<T: Forks>(tables: &T, state: State, token: Symbol) -> bool {
    if token == NONE { tables.reads(state) } else { !tables.cell(state, token).1.is_empty() }
}

impl<V> Split<V> {
    pub fn new(limit: usize) -> Split<V> {
        Split {
            graph: Graph::new(limit),
            replay: Replay::default(),
            tokens: Vec::new(),
            is_replaying: false,
            expected: None,
            ambiguity: None,
        }
    }

    /// Gives every stack the last of the `tokens`, and starts the replay if it is time. The LR parser
    /// is at `depth` and `top`. `holds` is also given the tokens before.
    #[inline(never)]
    pub fn advance<T: Forks, H: FnMut(Rule, &[Waiting<V>]) -> bool>(
        &mut self,
        tables: &T,
        (states, depth, top): (&States, usize, State),
        locations: &[Location],
        mut holds: H,
    ) -> Result<(), ParseError> {
        let base = &states.as_it_is(depth, top);
        let (last, shifted) = (self.tokens.len() - 1, &self.tokens[..self.tokens.len() - 1]);
        if last == 0 {
            self.graph.start(tables, base);
        }
        let token = self.tokens[last].symbol;
        let top = match self.graph.advance(tables, base, token, |rule| holds(rule, shifted)) {
            Progress::Several => return Ok(()),
            Progress::Full => return Err(ParseError::TooAmbiguous),
            Progress::One(top) => top,
            Progress::Stuck(top) => {
                self.expected = Some(match last {
                    0 => expected_by(tables, states),
                    _ => self.graph.expected(tables, base),
                });
                top
            }
        };
        if !self.replay.start(tables, &self.graph, top) {
            return Err(ParseError::Endless);
        }
        self.ambiguity =
            self.replay.tie.map(|tie| self.describe(tables, tie, (states, base), locations));
        self.is_replaying = true;
        Ok(())
    }

    /// Ends the replay. Gives back the token that has fitted no stack, if there is one.
    #[inline(always)]
    pub fn join(&mut self) -> Option<Waiting<V>> {
        let unfit = if self.expected.is_some() { self.tokens.pop() } else { None };
        self.is_replaying = false;
        self.tokens.clear();
        unfit
    }

    /// `locations` are those of the base, if the grammar has any.
    #[cold]
    fn describe<T: Forks>(
        &self,
        tables: &T,
        (edge, [one, other]): (EdgeId, [ReadingId; 2]),
        (_states, base): (&States, &Trial<'_>),
        locations: &[Location],
    ) -> Box<Ambiguity> {
        let under = |level: Level| level.unsigned_abs() as usize;
        let leaf = &|level: Level| match level {
            0.. => self.tokens[level as usize].symbol,
            _ => tables.accessing(base.under(under(level + 1))),
        };
        let place = |level: Level| {
            if level >= 0 {
                return self.tokens[level as usize].location;
            }
            let depth = base.kept.len() + 1 - under(level);
            // if marks
            if locations.is_empty() {
                let (start, end) = _states.offsets(depth);
                return Location { start, end, ..self.tokens[0].location };
            }
            // end
            locations[depth]
        };
        let (drawing, extent) =
            (Drawing { tables, graph: &self.graph, leaf }, self.graph.extent(edge));
        let first = place(extent.start);
        let end = if extent.is_empty() { first.start } else { place(extent.end - 1).end };
        Box::new(Ambiguity {
            symbol: drawing.name(edge).to_owned(),
            line: first.first_line,
            column: first.first_column,
            span: first.start.min(end)..end,
            rules: [drawing.rule(edge, one), drawing.rule(edge, other)],
            trees: [drawing.tree(edge, one, other), drawing.tree(edge, other, one)],
        })
    }
}

/// The error for a lookahead that does not fit. `expected` is that of a split which it has ended.
#[cold]
pub fn unfit<T: Forks>(
    tables: &T,
    states: &States,
    token: Symbol,
    expected: Option<Vec<Symbol>>,
) -> SyntaxError {
    let expected = expected.or_else(|| (token != NONE).then(|| expected_by(tables, states)));
    SyntaxError::yy_unexpected(token, &expected.unwrap_or_default())
}

/// The tokens that fit the stack as it was when the lookahead was read.
#[cold]
pub fn expected_by<T: Forks>(tables: &T, states: &States) -> Vec<Symbol> {
    let (mut graph, base) = (Graph::new(usize::MAX), states.as_seen());
    graph.start(tables, &base);
    graph.expected(tables, &base)
}
