//! The categories of warnings.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    ConflictsSr,
    ConflictsRr,
    /// Precedence that decides nothing.
    Precedence,
    /// A token that no rule uses.
    Unused,
    /// A symbol or rule that can never take part in a parse or a match.
    Useless,
    /// The scanner and the grammar disagree about tokens.
    Tokens,
    Other,
}

impl Lint {
    pub(crate) const ALL: [Lint; 7] = [
        Lint::ConflictsSr,
        Lint::ConflictsRr,
        Lint::Precedence,
        Lint::Unused,
        Lint::Useless,
        Lint::Tokens,
        Lint::Other,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Lint::ConflictsSr => "conflicts-sr",
            Lint::ConflictsRr => "conflicts-rr",
            Lint::Precedence => "precedence",
            Lint::Unused => "unused",
            Lint::Useless => "useless",
            Lint::Tokens => "tokens",
            Lint::Other => "other",
        }
    }
}
