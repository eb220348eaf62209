//! Makes the lexer seem to be where an LR parser would have it, for actions that have waited.

// if never
use super::split::Waiting;
use crate::runtime::ahead::{Ahead, Lexeme};
use crate::runtime::errors::Lexer;

// end
impl<L: Lexer, V: Default> Ahead<L, V> {
    /// Makes `lexeme` the last token, though without its error.
    pub fn recall(&mut self, lexeme: &Lexeme<V>) {
        let (value, error) = (V::default(), None);
        let mut text = self.current.as_mut().map_or(Vec::new(), |it| std::mem::take(&mut it.text));
        text.clone_from(&lexeme.text);
        let copy = Lexeme { value, text, error, ..*lexeme };
        match &mut self.current {
            Some(current) => **current = copy,
            none => *none = Some(Box::new(copy)),
        }
    }

    /// The same for the last of `lexemes`, which it then is in fact.
    pub fn catch_up(&mut self, lexemes: &mut Vec<Lexeme<V>>) {
        self.current = lexemes.pop().map(Box::new);
        lexemes.clear();
    }

    /// Has the tokens from `first` on read again, before any that are in the queue.
    pub fn unread(
        &mut self,
        lexemes: &mut Vec<Lexeme<V>>,
        tokens: &mut Vec<Waiting<V>>,
        first: usize,
    ) {
        for (lexeme, token) in lexemes.drain(first..).zip(tokens.drain(first..)).rev() {
            self.queue.push_front(Lexeme { value: token.value, ..lexeme });
        }
        lexemes.clear();
    }
}
