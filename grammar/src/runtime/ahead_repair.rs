//! `parse.recover repair`: edits the tokens that wait for the parser.

// if never
use super::ahead::{Ahead, Lexeme};
use super::errors::{Lexer, Repair};
use super::repair::{Edit, Role, describe_repair, repair};
use super::step::State;
use super::symbols::Symbol;
use super::tables::Lr;
use super::token::TOKEN;

const QUOTED: &[&str] = &[];
static ROLE: [Role; 1] = [Role::Plain];

// end
impl<L: Lexer, V: Default> Ahead<L, V> {
    /// Repairs the input from the offending `symbol` on, and says how in words and as edits; the parser then reads
    /// again. If there is no repair, the offending token is the lookahead as before.
    #[cold]
    #[inline(never)]
    pub fn repair<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        stack: &[State],
        symbol: Symbol,
        yylval: &mut V,
        mut yylex: F,
    ) -> Option<(String, Vec<Repair>)> {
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
                let words = describe_repair(&edits, &|at| QUOTED[at].to_owned());
                Some((format!("syntax error, {}", words), self.apply(&edits)))
            }
            None => {
                *yylval = self.replay()?.1;
                None
            }
        }
    }

    // if push
    /// Whether `repair` would have to wait for a token.
    #[cold]
    pub fn repair_starves<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        stack: &[State],
        symbol: Symbol,
        yylval: &mut V,
        yylex: F,
    ) -> bool {
        self.starves(symbol, yylval, yylex, |input| drop(repair(&Lr, stack, input, &|it| ROLE[it])))
    }

    // end
    /// The search has read at least one token past the last edit.
    fn apply(&mut self, edits: &[Edit]) -> Vec<Repair> {
        let (mut at, mut repairs) = (0, Vec::new());
        for &edit in edits {
            match edit {
                Edit::Insert(symbol) => {
                    let (location, lineno) = (self.queue[at].start(), self.queue[at].lineno);
                    let (value, text) = (V::default(), Vec::new());
                    let made =
                        Lexeme { symbol, value, text, location, lineno, error: None, fits: true };
                    self.queue.insert(at, made);
                    repairs.push(Repair::Insert(TOKEN[symbol], location));
                    at += 1;
                }
                Edit::Delete(symbol) => {
                    repairs.extend(
                        self.queue
                            .remove(at)
                            .map(|gone| Repair::Delete(TOKEN[symbol], gone.location)),
                    );
                }
                Edit::Keep(_) => at += 1,
            }
        }
        self.queue.iter_mut().take(at + 1).for_each(|lexeme| lexeme.fits = true);
        repairs
    }
}
