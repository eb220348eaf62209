//! What the nodes and tokens of a `.y` file's tree are.

/// Each node is given with the children that it has in a correct spec. In any other, some may be
/// missing, and [`Kind::Invalid`] and [`Kind::Error`] may stand among them.
///
/// Trivia may stand between any two children, but a node other than the file starts and ends with
/// a token that is not trivia.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `Declaration* Mark (Rule | Declaration)* (Mark Epilogue)?`, and needless semicolons.
    File,
    /// `Prologue`, or `Directive` and its arguments. Those of `%token` and its kin are
    /// `(Tag | Entry)+`; those of the others are tokens.
    Declaration,
    /// `(Name | Character | String) Number? String?`
    Entry,
    /// `Head Label? (Alternative | Semicolon)+`. Alternatives that a declaration parts from their
    /// head are a rule without one.
    Rule,
    /// `(Colon | Bar) (Symbol | Action | Modifier)*`
    Alternative,
    /// `(Name | Character | String) Label?`
    Symbol,
    /// `Equals? Tag? Code Label?`
    Action,
    /// `Directive` and its argument: `%prec`, `%empty`, `%expect`, or one for GLR parsers.
    Modifier,
    /// The tokens that were passed over after a mistake.
    Error,

    /// Trivia: white space.
    Space,
    /// Trivia, as in old yaccs.
    Comma,
    /// Trivia: `/* ... */`, or `//` without its line end.
    Comment,
    /// Trivia: a `#line`.
    LineMark,

    Name,
    /// A name that starts a rule.
    Head,
    /// `'c'`
    Character,
    /// `"text"` or `_("text")`
    String,
    Number,
    /// `<tag>`
    Tag,
    /// `[name]`
    Label,
    /// `{ ... }`
    Code,
    /// `%{ ... %}`
    Prologue,
    /// `%name`
    Directive,
    /// `%%`
    Mark,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// All that follows the second `%%`.
    Epilogue,
    /// Text that is no token: a stray character, a bad literal, a block that is never closed.
    Invalid,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Space | Kind::Comma | Kind::Comment | Kind::LineMark)
    }

    pub fn is_damage(self) -> bool {
        matches!(self, Kind::Error | Kind::Invalid)
    }

    /// Whether a token of this kind stands for a symbol.
    pub fn is_symbol(self) -> bool {
        matches!(self, Kind::Name | Kind::Character | Kind::String)
    }
}
