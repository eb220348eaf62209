//! What the nodes and tokens of a `.y` file's tree are.

/// Each node is given with the children that it has in a correct spec. In any other, some may be
/// missing, and [`Kind::Invalid`] and [`Kind::Error`] may stand among them.
///
/// Trivia may stand between any two children, but a node other than the file starts and ends with
/// a token that is not trivia.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `(Declaration | Definition)* Mark (Rule | Declaration | Definition)* (Mark Epilogue)?`, and
    /// needless semicolons.
    File,
    /// `Prologue`, or `Directive` and its arguments. Those of `%token` and its kin are
    /// `(Tag | Entry)+`; those of the others are tokens.
    Declaration,
    /// `(Name | Character | String) Number? String?`
    Entry,
    /// `Head Label? Tag? (Alternative | Semicolon)+`. Alternatives that a declaration parts from
    /// their head are a rule without one.
    Rule,
    /// A `%rule`, in either section, with a second directive if it is `%inline`:
    /// `Directive Directive? Head Parameters? Label? Tag? (Alternative | Semicolon)+`
    Definition,
    /// `Open Name+ Close`. The commas are trivia.
    Parameters,
    /// `(Colon | Bar) (Symbol | Action | Modifier)*`
    Alternative,
    /// `(Name Arguments? | Character | String) Suffix* Label? Tag?`. Nothing stands before the
    /// `Arguments` or a `Suffix`, not even trivia, and only a symbol with either has a `Tag`.
    Symbol,
    /// `Open Symbol+ Close`, with no `Label` or `Tag`. The commas are trivia.
    Arguments,
    /// `Equals? Tag? Code Label? Tag?`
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
    /// `(`
    Open,
    /// `)`
    Close,
    /// `?`, `*` or `+`
    Suffix,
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
