//! What the nodes and tokens of a `.l` file's tree are.

/// Each node is given with the children that it has in a correct spec. In any other, some may be
/// missing, and the last may be [`Kind::Invalid`]. Trivia may stand between any two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `(Directive | Definition | PercentBlock | CodeLine)* Mark Ignored?`, then
    /// `(Rule | Scope | PercentBlock | CodeLine)* (Mark Ignored? Epilogue?)?`
    File,
    /// `Keyword` and its arguments, as [`super::Directive`] gives them.
    Directive,
    /// `Name (Equals (Name | Quoted))?`, in `%option`.
    Setting,
    /// `Name Pattern`
    Definition,
    /// `Conditions? OpenScope (Rule | Scope | PercentBlock)* CloseScope`
    Scope,
    /// `Conditions? (Pattern | EndOfFile) Action`
    Rule,
    /// `Less (Name | Star) (Comma (Name | Star))* Greater`
    Conditions,
    /// `Code`, `PercentBlock`, `Bar Ignored?`, or nothing.
    Action,
    /// Groups, classes, strings and tokens in a row. Operators make no nodes, since `%option posix`
    /// and the text of a definition can change what they bind.
    Pattern,
    /// `OpenGroup`, what a pattern holds, `CloseGroup`. Groups over the nesting limit are no nodes.
    Group,
    /// `OpenClass (Text | Escape | NamedClass)+ CloseClass`
    Class,
    /// `Quote (Text | Escape)* Quote`
    String,

    /// Trivia: white space that ends nothing but a pattern.
    Space,
    /// Trivia: the end of a definition, a directive, a rule or an empty line.
    Newline,
    /// Trivia: `/* ... */`, `// ...`, `(?# ... )`, or all that follows a definition's pattern.
    Comment,
    /// Trivia: a `#line`.
    LineMark,

    /// `%%`
    Mark,
    /// What follows `%%` or `|` on its line.
    Ignored,
    /// The lines after the second `%%`.
    Epilogue,
    /// `%name`
    Keyword,
    Name,
    /// A directive's `"text"`.
    Quoted,
    Number,
    Equals,
    Comma,
    Less,
    Greater,
    /// All start conditions.
    Star,
    OpenScope,
    CloseScope,
    /// `<<EOF>>`
    EndOfFile,
    /// A directive's `{ ... }`.
    Block,
    /// `%{ ... %}`
    PercentBlock,
    /// An indented line, with its indentation and its line end.
    CodeLine,
    /// An action, with any braces and comments.
    Code,
    /// Text that could not be understood, or a block that is never closed.
    Invalid,

    /// Characters that stand for themselves, but for the `-` of a range in a class.
    Text,
    /// A backslash and what it takes under `%option unicode`. Of `\p{...}`, it is the `\p`.
    Escape,
    /// `{NAME}`. After `\p` and under `%option unicode`, it names a property instead.
    Reference,
    /// `*`, `+` or `?`
    Repeat,
    /// `{n,m}`
    Count,
    /// `{-}` or `{+}`
    SetOperator,
    Dot,
    Bar,
    Slash,
    /// A `^` in first place.
    Caret,
    /// A `$` in last place.
    Dollar,
    /// `(` or `(?flags:`
    OpenGroup,
    CloseGroup,
    /// `[` or `[^`
    OpenClass,
    CloseClass,
    /// `[:alpha:]`
    NamedClass,
    Quote,
    /// In a pattern, a brace that means nothing, or the opener of a comment that is never closed.
    Stray,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Space | Kind::Newline | Kind::Comment | Kind::LineMark)
    }
}
