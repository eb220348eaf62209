//! The error that only a GLR parser has.

/// A phrase with two readings, and no `%dprec` or `%merge` to choose. It displays with both drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The nonterminal.
    pub symbol: String,
    /// The line of its start, from 1; or 0 if the lexer does not say. In a grammar without locations
    /// it is that of the token at which the parser split, if that comes later.
    pub line: usize,
    /// Its column, likewise.
    pub column: usize,
    /// Its byte offsets.
    pub span: std::ops::Range<usize>,
    /// The rule of each reading.
    pub rules: [String; 2],
    /// Each reading, drawn as its symbols with a bar under each phrase.
    pub trees: [String; 2],
}

impl std::fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "syntax is ambiguous: this `{}` has two readings", self.symbol)?;
        for (rule, tree) in self.rules.iter().zip(&self.trees) {
            write!(f, "\nby `{}`:\n    {}", rule, tree.replace('\n', "\n    "))?;
        }
        Ok(())
    }
}

impl std::error::Error for Ambiguity {}
