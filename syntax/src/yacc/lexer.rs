//! The tokens of a `.y` file.

use crate::code::{self, Language};
use shared::diagnostic::Severity;
use shared::escape::{self, Unit};
use shared::{Diagnostic, Diagnostics, Sources, Span, names};

use super::SymbolKey;

/// In the declarations and rules together. PostgreSQL's grammar has 20,000.
const MAX_WORDS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(SymbolKey),
    Number(i32),
    /// `<tag>`
    Tag,
    /// `[name]`
    Label,
    /// `{ ... }`
    Code,
    /// `%{ ... %}`
    Prologue,
    /// `%name`, with `-` for `_`.
    Directive(String),
    /// `%%`
    Mark,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// Something that has been reported already.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Tokens {
    /// Up to the second `%%`; the last is `End`.
    pub list: Vec<Token>,
    pub epilogue: Option<Span>,
    /// Whether something was left open and swallowed the rest of the file.
    pub cut_short: bool,
}

pub fn tokens(
    sources: &Sources,
    file: Span,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Tokens {
    let (at, end) = (file.start, file.end);
    let mut lexer = Lexer { sources, at, end, language, in_rules: false, cut_short: false };
    let (mut list, mut epilogue, mut marks) = (Vec::new(), None, 0);
    while lexer.skip_blanks(diagnostics) {
        let start = lexer.at;
        lexer.in_rules = marks > 0;
        let too_long = || {
            let message =
                format!("the grammar is over the limit of {MAX_WORDS} symbols and actions");
            Diagnostic::error(message).at(Span::new(start, start))
        };
        let hopeless = lexer.misplaced_code().or_else(|| (list.len() == MAX_WORDS).then(too_long));
        if hopeless.is_some() || diagnostics.is_full(Severity::Error) {
            diagnostics.extend(hopeless);
            lexer.give_up();
            break;
        }
        let kind = diagnostics.take(lexer.token()).unwrap_or(Kind::Invalid);
        marks += usize::from(kind == Kind::Mark);
        if marks == 2 {
            epilogue = Some(Span::new(lexer.at, file.end));
            lexer.at = start;
            break;
        }
        list.push(Token { kind, span: Span::new(start, lexer.at) });
    }
    let end = lexer.at.min(file.end - 1);
    list.push(Token { kind: Kind::End, span: Span::new(end, end) });
    Tokens { list, epilogue, cut_short: lexer.cut_short }
}

/// The length of the `<tag>` that `text` starts with. Tags nest, and may hold `->`.
pub fn tag_length(text: &str) -> Option<usize> {
    const MAX_LENGTH: usize = 2000;
    let mut depth = 0usize;
    for (at, byte) in text.bytes().enumerate().take(MAX_LENGTH) {
        match byte {
            b'<' => depth += 1,
            b'>' if text[..at].ends_with('-') => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            b'{' | b'}' | b'%' => break,
            _ => {}
        }
    }
    None
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

struct Lexer<'a> {
    sources: &'a Sources,
    at: usize,
    end: usize,
    language: Language,
    in_rules: bool,
    cut_short: bool,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.sources.text()[self.at..self.end]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn give_up(&mut self) {
        (self.at, self.cut_short) = (self.end, true);
    }

    /// Skips white space, commas (as old yaccs do), comments and `#line`; tells if more follows.
    fn skip_blanks(&mut self, diagnostics: &mut Diagnostics) -> bool {
        loop {
            self.take_while(|c| c.is_ascii_whitespace() || matches!(c, ',' | '\x0B'));
            let rest = self.rest();
            let Some(first) = rest.chars().next() else { return false };
            if rest.starts_with("//") || rest.starts_with("#line ") {
                self.take_while(|c| c != '\n');
            } else if let Some(comment) = rest.strip_prefix("/*") {
                if let Some(length) = comment.find("*/") {
                    self.at += length + 4;
                } else {
                    diagnostics.push(code::never_closed(
                        Span::new(self.at, self.at + 2),
                        "*/",
                        self.sources,
                        None,
                    ));
                    self.give_up();
                }
            } else if let Some(pasted) =
                names::pasted_character(first, self.at).filter(|_| first.is_whitespace())
            {
                diagnostics.push(pasted);
                self.take_while(|c| c == first);
            } else {
                return true;
            }
        }
    }

    /// The error for a line that starts a function or an import, which no grammar can hold bare.
    fn misplaced_code(&self) -> Option<Diagnostic> {
        let before = &self.sources.text()[..self.at];
        let starts_line = before.ends_with('\n') || before.is_empty();
        let line = starts_line.then(|| self.rest().lines().next())??;
        let (keyword, rest) = line.strip_prefix("pub ").unwrap_or(line).split_once(' ')?;
        let after_name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let is_code = match keyword {
            "fn" | "int" | "void" => after_name.trim_start().starts_with('('),
            "use" => after_name.starts_with("::"),
            "mod" => rest.starts_with("lex_yy;"),
            _ => false,
        };
        let (place, help) = match self.in_rules {
            true => ("rules", "put a line with `%%` between the last rule and the code"),
            false => ("declarations", "put it between a line with `%{` and a line with `%}`"),
        };
        let span = Span::new(self.at, self.at + line.len());
        is_code.then(|| Diagnostic::error(format!("code among the {place}")).at(span).help(help))
    }

    fn token(&mut self) -> Result<Kind, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        let first = rest.chars().next().unwrap_or('\n');
        self.at += first.len_utf8();
        Ok(match first {
            ':' if rest.starts_with("::=") => return Err(self.arrow(start, 3)),
            '-' if rest.starts_with("->") => return Err(self.arrow(start, 2)),
            '→' => return Err(self.arrow(start, first.len_utf8())),
            ':' => Kind::Colon,
            '|' => Kind::Bar,
            ';' => Kind::Semicolon,
            '=' => Kind::Equals,
            '{' => self.code(start, code::block, Kind::Code)?,
            '%' if rest.starts_with("%{") => {
                self.code(start, code::percent_block, Kind::Prologue)?
            }
            '%' => self.directive(start)?,
            '\'' => Kind::Symbol(self.character(start)?),
            '"' => Kind::Symbol(self.string(start)?),
            '_' if rest.starts_with("_(\"") => {
                self.at += 2;
                let alias = self.string(start + 2)?;
                self.at += usize::from(self.rest().starts_with(')'));
                Kind::Symbol(alias)
            }
            '<' => {
                let unclosed =
                    || code::never_closed(Span::new(start, start + 1), ">", self.sources, None);
                self.at = start + tag_length(rest).ok_or_else(unclosed)?;
                Kind::Tag
            }
            '[' => {
                let name = self.take_while(|c| is_name_character(c) || c == ' ').trim();
                if name.is_empty() || name.contains(' ') || !self.rest().starts_with(']') {
                    self.at += usize::from(self.rest().starts_with(']'));
                    return Err(Diagnostic::error(
                        "expected one name in brackets, as in `expr[left]`",
                    )
                    .at(self.since(start)));
                }
                self.at += 1;
                Kind::Label
            }
            '0'..='9' => {
                self.take_while(|c| c.is_alphanumeric() || c == '_');
                let text = &self.sources[self.since(start)];
                let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
                let number = hex.map_or(text.parse(), |digits| i32::from_str_radix(digits, 16));
                let message =
                    "expected a number below 2147483648; a name cannot start with a digit";
                Kind::Number(number.map_err(|_| Diagnostic::error(message).at(self.since(start)))?)
            }
            _ if is_name_character(first) && first != '-' => {
                self.take_while(is_name_character);
                Kind::Symbol(SymbolKey::Name(self.sources[self.since(start)].to_owned()))
            }
            _ => return Err(self.stray(first, start)),
        })
    }

    fn arrow(&mut self, start: usize, length: usize) -> Diagnostic {
        self.at = start + length;
        Diagnostic::error("a rule in a .y file is written `head : body ;`")
            .label(self.since(start), "write `:` here")
            .note("a grammar in classroom notation goes in a .cfg file")
    }

    fn stray(&mut self, c: char, start: usize) -> Diagnostic {
        if let Some(pasted) = names::pasted_character(c, start) {
            // The quoted text and its closing quote are the same mistake.
            let is_quote = |c: &char| "‘’“”'\"".contains(*c);
            let mut quoted = self.rest().char_indices().take(40).take_while(|&(_, c)| c != '\n');
            if let Some((at, close)) = quoted.find(|(_, c)| is_quote(c)).filter(|_| is_quote(&c)) {
                self.at += at + close.len_utf8();
            }
            return pasted;
        }
        let error = Diagnostic::error(format!("unexpected character {c:?}")).at(self.since(start));
        match c {
            '}' => error.help("no `{` is open here"),
            '#' => {
                self.take_while(|c| c != '\n');
                error.help("code goes between `%{` and `%}`; comments are `/* ... */` or `// ...`")
            }
            '%' if !self.in_rules => {
                self.take_while(|c| c != '\n');
                error.help("a directive has no blank after its `%`; the token is written '%'")
            }
            '*' | '+' | '?' | '(' | ')' if self.in_rules => {
                error.help(format!("the token is written '{c}'; yacc has no repetition or grouping, so a list is a recursive rule"))
            }
            _ if c.is_ascii_graphic() => error.help(format!("a character token is written in quotes: {c:?}")),
            _ => error,
        }
    }

    fn code(
        &mut self,
        start: usize,
        find: fn(&Sources, Span, Language) -> Result<Span, Diagnostic>,
        kind: Kind,
    ) -> Result<Kind, Diagnostic> {
        let found = find(self.sources, Span::new(start, self.end), self.language);
        self.at = found.inspect_err(|_| self.give_up())?.end;
        Ok(kind)
    }

    fn directive(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        let name = match self.rest().chars().next().unwrap_or('\n') {
            '%' => {
                self.at += 1;
                return Ok(Kind::Mark);
            }
            '}' => {
                self.at += 1;
                return Err(Diagnostic::error("this `%}` closes nothing").at(self.since(start)));
            }
            c @ ('<' | '>' | '=' | '?') => {
                self.at += 1;
                c.to_string()
            }
            _ => self
                .take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
                .replace('_', "-"),
        };
        if name.is_empty() {
            return Err(self.stray('%', start));
        }
        Ok(Kind::Directive(name))
    }

    fn character(&mut self, start: usize) -> Result<SymbolKey, Diagnostic> {
        match self.quoted(start, '\'')?[..] {
            [Unit::Byte(0) | Unit::Char('\0')] => Err(Diagnostic::error("'\\0' cannot be a token")
                .label(self.since(start), "token 0 is the end of input, YYEOF")),
            [unit] => Ok(unit.into()),
            _ => Err(Diagnostic::error("a token in single quotes is exactly one character")
                .at(self.since(start))
                .help("give a longer token a name and an alias: `%token LE \"<=\"`")),
        }
    }

    fn string(&mut self, start: usize) -> Result<SymbolKey, Diagnostic> {
        let bytes: Vec<u8> = self
            .quoted(start, '"')?
            .into_iter()
            .flat_map(|unit| match unit {
                Unit::Byte(byte) => vec![byte],
                Unit::Char(c) => c.to_string().into_bytes(),
            })
            .collect();
        let latin1 = |_| bytes.iter().copied().map(char::from).collect();
        Ok(SymbolKey::Alias(str::from_utf8(&bytes).map_or_else(latin1, str::to_owned)))
    }

    /// The contents of a literal whose opening `quote`, at `start`, has been taken.
    fn quoted(&mut self, start: usize, quote: char) -> Result<Vec<Unit>, Diagnostic> {
        let (mut units, mut problem, mut pasted) = (Vec::new(), None, None);
        while let Some(c) = self.rest().chars().next().filter(|&c| c != '\n') {
            let here = self.at;
            self.at += c.len_utf8();
            if c == quote {
                return problem.map_or(Ok(units), Err);
            } else if c != '\\' {
                pasted = pasted.or_else(|| names::pasted_character(c, here));
                units.push(Unit::Char(c));
                continue;
            }
            match escape::read(self.rest()).and_then(|escape| escape.ok_or("unknown escape")) {
                Ok((unit, length)) => {
                    units.push(unit);
                    self.at += length;
                }
                Err(message) => problem = Some(Diagnostic::error(message).at(self.since(here))),
            }
        }
        let message = format!("this {quote} is not closed on its line");
        Err(pasted.unwrap_or(Diagnostic::error(message).at(Span::new(start, start + 1))))
    }
}
