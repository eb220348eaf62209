//! What every parser of `trace` shares: the input, and the record of moves, errors and trees.

use std::collections::BTreeSet;

use shared::{Diagnostic, Id, IdVec, Span, id};

use crate::Subject;
use crate::document::{Line, phrase};
use crate::effects::Exit;
use crate::tree::{Kind, NodeId, Tree};
use grammar::automaton::StateId;
use grammar::model::{RuleId, SymbolId};
use grammar::runtime::repair::Edit;

pub const MAX_MOVES: usize = 300_000;
/// A move records this many symbols of the stack and of the input, so that a trace grows linearly.
pub const WINDOW: usize = 24;

id! {
    pub TokenId
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: SymbolId,
    /// That of the symbol, unless the grammar does not know the token.
    pub name: String,
    /// What a scanner matched, made printable.
    pub text: Option<String>,
    pub span: Span,
    pub line: usize,
    pub column: usize,
}

/// A place on the stack. The bottom one holds `$`.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub symbol: SymbolId,
    pub state: Option<StateId>,
    pub node: Option<NodeId>,
}

impl Slot {
    pub const BOTTOM: Slot = Slot { symbol: SymbolId::END, state: None, node: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Shift,
    Reduce,
    Expand,
    Match,
    Accept,
    Error,
    Backtrack,
    Pop,
    Skip,
    /// Pushes a symbol that was not parsed.
    Push,
    /// Changes the input.
    Edit,
    /// A GLR parser makes several moves from one stack.
    Split,
    /// It reduces to a phrase that another stack has found.
    Merge,
    /// It gives a stack up.
    Drop,
    /// It goes on with one stack.
    Join,
}

/// What a parser does next, and why.
#[derive(Clone, Debug)]
pub struct Act {
    pub verb: Verb,
    pub text: Line,
    /// The entry of the table, as in `s5`.
    pub entry: Option<String>,
    /// The key of the table's row, and the column.
    pub cell: Option<(u32, SymbolId)>,
    pub rule: Option<RuleId>,
    /// How many symbols on top of the stack are the handle of a reduction.
    pub handle: Option<usize>,
    /// The state that an LR reduction uncovers, and its entry in GOTO.
    pub goto: Option<(StateId, StateId)>,
}

impl Act {
    pub fn new(verb: Verb, text: impl Into<Line>) -> Act {
        Act {
            verb,
            text: text.into(),
            entry: None,
            cell: None,
            rule: None,
            handle: None,
            goto: None,
        }
    }
}

/// An act, with the stack and the input before it.
#[derive(Clone, Debug)]
pub struct Move {
    pub act: Act,
    /// The top of the stack, topmost last.
    pub stack: Vec<Slot>,
    pub height: usize,
    /// The start of the remaining input.
    pub input: Vec<TokenId>,
    pub remaining: usize,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub token: TokenId,
    pub expected: Vec<SymbolId>,
    pub message: Line,
    /// What recovery did about it.
    pub remedies: Vec<Line>,
    /// For an ambiguity, its readings as drawn.
    pub readings: String,
}

impl SyntaxError {
    pub fn remedy(&self) -> Option<Line> {
        const MAX_NAMED: usize = 8;
        let more = (self.remedies.len() > MAX_NAMED).then(|| "and so on".into());
        let named = self.remedies.iter().take(MAX_NAMED).cloned().chain(more);
        (!self.remedies.is_empty()).then(|| Line::join(named, ", "))
    }

    pub fn diagnostic(&self, subject: &Subject, tokens: &IdVec<TokenId, Token>) -> Diagnostic {
        let remedy = self.remedy().map(|remedy| remedy.quoted()).unwrap_or_default();
        let error = Diagnostic::error(format!("syntax error: {}", self.message.quoted()));
        let error = error.label(tokens[self.token].span, remedy);
        if !self.readings.is_empty() {
            return error
                .note(self.readings.clone())
                .help("`%dprec` or `%merge` on the rules settles it");
        }
        let ends_line =
            |&token: &SymbolId| matches!(subject.name(token), "'\\n'" | "NEWLINE" | "EOL" | "NL");
        let is_scanned = tokens.iter().any(|token| token.text.is_some());
        let is_at_end = tokens[self.token].symbol == SymbolId::END;
        match is_scanned && is_at_end && self.expected.iter().any(ends_line) {
            true => error.help("if the last line lacks its newline, try `echo TEXT | ryacc trace ... --input-file -`"),
            false => error,
        }
    }
}

/// How many parse trees an input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Exactly(u64),
    /// More than a `u64` holds.
    Vast,
    /// A nonterminal in them derives itself.
    Endless,
}

pub struct Outcome {
    /// Those of the input, and after them those that recovery inserted.
    pub tokens: IdVec<TokenId, Token>,
    pub given: usize,
    pub moves: Vec<Move>,
    pub errors: Vec<SyntaxError>,
    pub trees: Vec<Tree>,
    /// Known only to the general parser.
    pub count: Option<Count>,
    /// Whether the parser got to the end, with or without errors.
    pub finished: bool,
    /// Whether that was by `YYACCEPT`, so that there is no derivation.
    pub is_cut_short: bool,
}

impl Outcome {
    pub fn accepted(&self) -> bool {
        self.finished && self.errors.is_empty()
    }

    pub fn is_derived(&self) -> bool {
        self.accepted() && !self.is_cut_short
    }
}

pub struct Run<'s> {
    pub subject: &'s Subject,
    pub outcome: Outcome,
    /// The tree that is being built.
    pub tree: Tree,
    /// The remaining input, next last. It never loses the end of input.
    pub rest: Vec<TokenId>,
    /// The parts of actions that might have changed the parse, and were passed over.
    pub guesses: BTreeSet<Span>,
}

impl<'s> Run<'s> {
    pub fn new(subject: &'s Subject, tokens: Vec<Token>) -> Run<'s> {
        let (given, tokens): (_, IdVec<TokenId, Token>) = (tokens.len(), tokens.into());
        let rest = tokens.ids().rev().collect();
        let outcome = Outcome {
            tokens,
            given,
            moves: vec![],
            errors: vec![],
            trees: vec![],
            count: None,
            finished: false,
            is_cut_short: false,
        };
        Run { subject, outcome, tree: Tree::default(), rest, guesses: BTreeSet::new() }
    }

    pub fn finish(mut self) -> Outcome {
        self.outcome.trees.extend(Some(self.tree).filter(|tree| !tree.roots.is_empty()));
        self.outcome
    }

    pub fn next_id(&self) -> TokenId {
        self.rest[self.rest.len() - 1]
    }

    pub fn token(&self) -> &Token {
        &self.outcome.tokens[self.next_id()]
    }

    pub fn lookahead(&self) -> SymbolId {
        self.token().symbol
    }

    pub fn upcoming(&self) -> impl Iterator<Item = SymbolId> + '_ {
        self.rest.iter().rev().map(|&id| self.outcome.tokens[id].symbol)
    }

    pub fn advance(&mut self) {
        self.rest.truncate((self.rest.len() - 1).max(1));
    }

    /// How many moves have been made.
    pub fn now(&self) -> usize {
        self.outcome.moves.len()
    }

    /// Puts the next token into its leaf, and moves past it.
    pub fn consume(&mut self, leaf: NodeId) {
        self.tree.nodes[leaf].text = self.token().text.clone();
        if self.next_id().index() >= self.outcome.given {
            self.tree.nodes[leaf].kind = Kind::Supplied;
        }
        self.advance();
    }

    pub fn record(&mut self, stack: &[Slot], act: Act) -> Result<(), Diagnostic> {
        let shown = WINDOW.max(act.handle.unwrap_or(0) + 1);
        self.record_top(stack[stack.len().saturating_sub(shown)..].to_vec(), stack.len(), act)
    }

    pub fn record_top(
        &mut self,
        stack: Vec<Slot>,
        height: usize,
        act: Act,
    ) -> Result<(), Diagnostic> {
        if self.now() == MAX_MOVES {
            let error =
                Diagnostic::error(format!("the trace is over the limit of {MAX_MOVES} moves"));
            return Err(error.label(self.token().span, "the parser had got this far"));
        }
        let input = self.rest.iter().rev().take(WINDOW).copied().collect();
        self.outcome.moves.push(Move { act, stack, height, input, remaining: self.rest.len() });
        Ok(())
    }

    /// The next token, as a sentence names it.
    pub fn named(&self) -> Line {
        if self.lookahead() == SymbolId::END {
            "end of input".into()
        } else {
            Line::code(&self.token().name)
        }
    }

    /// Notes a syntax error at the next token, and gives its message.
    pub fn report(&mut self, mut expected: Vec<SymbolId>) -> Line {
        const MAX_NAMED: usize = 12;
        let subject = self.subject;
        expected.retain(|&token| token != SymbolId::ERROR);
        expected.sort_by_key(|&token| (token == SymbolId::END, subject.name(token)));
        let name = |&token: &SymbolId| {
            if token == SymbolId::END { "end of input".into() } else { subject.symbol(token) }
        };
        let wanted = match expected.split_last() {
            None => Line::default(),
            Some((only, [])) => phrase![", expected ", name(only)],
            Some((last, others)) if others.len() < MAX_NAMED => {
                phrase![
                    ", expected ",
                    Line::join(others.iter().map(name), ", "),
                    " or ",
                    name(last)
                ]
            }
            Some(_) => format!(", expected one of {} other tokens", expected.len()).into(),
        };
        let message = phrase!["unexpected ", self.named(), wanted];
        self.report_as(message.clone(), expected);
        message
    }

    pub fn report_as(&mut self, message: Line, expected: Vec<SymbolId>) {
        self.outcome.errors.push(SyntaxError {
            token: self.next_id(),
            expected,
            message,
            remedies: vec![],
            readings: String::new(),
        });
    }

    /// Follows the action of `rule` as far as it surely leaves, and tells how it does.
    pub fn leave(&mut self, stack: &[Slot], rule: RuleId) -> Result<Option<Exit>, Diagnostic> {
        let effects = self.subject.effects(rule);
        self.guesses.extend(&effects.doubts);
        let Some((exit, word)) = effects.exit else { return Ok(None) };
        let text = phrase!["the action of ", self.subject.rule(rule), " runs ", Line::code(word)];
        if exit == Exit::Accepts {
            (self.outcome.finished, self.outcome.is_cut_short) = (true, true);
            self.record(stack, Act::new(Verb::Accept, text))?;
        } else {
            self.report_as(text.clone(), Vec::new());
            self.record(stack, Act::new(Verb::Error, text))?;
        }
        Ok(Some(exit))
    }

    /// Records a move of recovery, which also goes on the record of the last error.
    pub fn recover(&mut self, stack: &[Slot], act: Act) -> Result<(), Diagnostic> {
        if let Some(error) = self.outcome.errors.last_mut() {
            error.remedies.push(act.text.clone());
        }
        self.record(stack, act)
    }

    pub fn skip(&mut self, stack: &[Slot]) -> Result<(), Diagnostic> {
        self.recover(stack, Act::new(Verb::Skip, phrase!["skip ", self.named()]))?;
        self.advance();
        Ok(())
    }

    /// Records the edits as one move, and makes them.
    pub fn edit(&mut self, stack: &[Slot], edits: &[Edit], text: Line) -> Result<(), Diagnostic> {
        self.recover(stack, Act::new(Verb::Edit, text))?;
        let mut edited = Vec::new();
        for &edit in edits {
            match edit {
                Edit::Insert(symbol) => {
                    let symbol = SymbolId::new(symbol);
                    let name = self.subject.name(symbol).to_owned();
                    let token = Token { symbol, name, text: None, ..self.token().clone() };
                    edited.push(self.outcome.tokens.push(token));
                }
                Edit::Keep(_) => edited.extend(self.rest.pop()),
                Edit::Delete(_) => self.advance(),
            }
        }
        self.rest.extend(edited.iter().rev());
        Ok(())
    }
}
