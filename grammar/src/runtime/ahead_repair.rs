//! `parse.recover repair`: edits the tokens that wait for the parser.

// if never
use super::ahead::{Ahead, Lexeme};
use super::errors::Lexer;
use super::repair::{Edit, Role, describe_repair, repair};
use super::step::State;
use super::symbols::Symbol;
use super::tables::Lr;
use super::token::NAME;

static ROLE: [Role; 1] = [Role::Plain];

// end
impl<L: Lexer, V: Default> Ahead<L, V> {
    /// Repairs the input from the offending `symbol` on, and says how; the parser then reads
    /// again. If there is no repair, the offending token is the lookahead as before.
    #[cold]
    #[inline(never)]
    pub fn repair<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        stack: &[State],
        symbol: Symbol,
        yylval: &mut V,
        mut yylex: F,
    ) -> Option<String> {
        if !self.put_back(symbol, yylval) {
            return None;
        }
        let input = (0..).map_while(|index| {
            let lexeme = self.peek(index, &mut yylex);
            Some(lexeme.plain_symbol()).filter(|_| !lexeme.is_failure())
        });
        let edits = repair(&Lr, stack, input, &|token| ROLE[token]);
        match edits.filter(|_| !self.queue.iter().any(Lexeme::is_failure)) {
            Some(edits) => {
                self.apply(&edits);
                Some(format!(
                    "syntax error, {}",
                    describe_repair(&edits, &|at| NAME[at].to_owned())
                ))
            }
            None => {
                *yylval = self.replay()?.1;
                None
            }
        }
    }

    /// The search has read at least one token past the last edit.
    fn apply(&mut self, edits: &[Edit]) {
        let mut at = 0;
        for &edit in edits {
            match edit {
                Edit::Insert(symbol) => {
                    let (location, lineno) = (self.queue[at].start(), self.queue[at].lineno);
                    let (value, text) = (V::default(), Vec::new());
                    let made =
                        Lexeme { symbol, value, text, location, lineno, error: None, fits: true };
                    self.queue.insert(at, made);
                    at += 1;
                }
                Edit::Delete(_) => drop(self.queue.remove(at)),
                Edit::Keep(_) => at += 1,
            }
        }
        self.queue.iter_mut().take(at + 1).for_each(|lexeme| lexeme.fits = true);
    }
}
