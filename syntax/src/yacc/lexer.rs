//! The tokens of a `.y` file, one at a time. Every byte is in one, and a token that is wrong comes
//! with its error: the parser knows whether that is news.

use shared::{Diagnostic, Edit, Sources, Span, names};

use super::{Kind, literal};
pub use crate::code::references::{is_name_character, tag_length};
use crate::code::{self, Language};
use crate::recovery::{self, Closers, Resumes, Unclosed};

/// How far a guess looks for the `:` after a name.
const MAX_GLANCE: usize = 500;
/// What other notations write for the `:` of a rule.
const ARROWS: [&str; 3] = ["::=", "->", "→"];

pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub problem: Option<Box<Problem>>,
}

pub struct Problem {
    pub error: Diagnostic,
    /// Whether it is plain where the mistake ends, so that what follows can be trusted.
    pub is_slip: bool,
}

pub struct Lexer<'a> {
    sources: &'a Sources,
    file: Span,
    at: usize,
    language: Language,
    closers: &'a mut Closers,
    pub in_rules: bool,
    /// The indentation of the last rule's head.
    pub margin: usize,
    /// The kind of the last token, trivia included.
    previous: Kind,
    /// How many `(` are not yet closed.
    depth: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(
        sources: &'a Sources,
        file: Span,
        language: Language,
        closers: &'a mut Closers,
    ) -> Lexer<'a> {
        let (at, in_rules, previous) = (file.start, false, Kind::Space);
        Lexer { sources, file, at, language, closers, in_rules, margin: 0, previous, depth: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.sources.text()[self.at..self.file.end]
    }

    /// How many blanks stand before `offset`, if nothing else does on its line.
    pub fn indentation(&self, offset: usize) -> Option<usize> {
        let before = &self.sources[Span::new(self.file.start, offset)];
        let line = before.trim_end_matches([' ', '\t']);
        (line.is_empty() || line.ends_with('\n')).then_some(before.len() - line.len())
    }

    /// Whether a rule or a directive comes next.
    pub fn more_grammar_follows(&self) -> bool {
        let rest = skip_trivia(self.rest());
        rest.starts_with('%') || starts_rule(rest)
    }

    pub fn code_follows(&self) -> bool {
        skip_trivia(self.rest()).starts_with('{')
    }

    pub fn next(&mut self) -> Option<Token> {
        let (start, first) = (self.at, self.rest().chars().next()?);
        let (kind, problem) = match self.token(first) {
            Ok(kind) => (kind, None),
            Err((kind, problem)) => (kind, Some(problem)),
        };
        self.previous = kind;
        self.depth = match kind {
            Kind::Open => self.depth + 1,
            Kind::Close => self.depth - 1,
            Kind::Colon | Kind::Bar | Kind::Semicolon | Kind::Code => 0,
            _ => self.depth,
        };
        Some(Token { kind, span: self.since(start), problem })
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

    fn take_line(&mut self, kind: Kind) -> Kind {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        kind
    }

    fn token(&mut self, first: char) -> Lexed {
        let (start, rest) = (self.at, self.rest());
        self.at += first.len_utf8();
        Ok(match first {
            _ if is_space(first) => {
                self.take_while(is_space);
                Kind::Space
            }
            '_' if rest.starts_with("_(\"") => {
                self.quoted(start + 2)?;
                self.at += usize::from(self.rest().starts_with(')'));
                Kind::String
            }
            '0'..='9' => {
                self.take_while(|c| c.is_alphanumeric() || c == '_');
                let message =
                    "expected a number below 2147483648; a name cannot start with a digit";
                literal::number(&self.sources[self.since(start)]).ok_or_else(|| {
                    self.invalid(Diagnostic::error(message).at(self.since(start)))
                })?;
                Kind::Number
            }
            _ if is_name_character(first) && first != '-' => self.name(start)?,
            ':' | '-' | '→' if arrow(rest).is_some() => return Err(self.arrow(start, rest)),
            ':' => Kind::Colon,
            '|' => Kind::Bar,
            ';' => Kind::Semicolon,
            '=' => Kind::Equals,
            ',' => Kind::Comma,
            '/' if rest.starts_with("//") => self.take_line(Kind::Comment),
            '#' if rest.starts_with("#line ") => self.take_line(Kind::LineMark),
            '/' if rest.starts_with("/*") => self.block(start, Kind::Comment)?,
            '{' => self.block(start, Kind::Code)?,
            '%' if rest.starts_with("%{") => self.block(start, Kind::Prologue)?,
            '%' => self.directive(start)?,
            '\'' => self.quoted(start).map(|_| Kind::Character)?,
            '"' => self.quoted(start).map(|_| Kind::String)?,
            '<' => self.tag(start, rest)?,
            '[' => self.label(start)?,
            '(' if self.in_rules && matches!(self.previous, Kind::Name | Kind::Head) => Kind::Open,
            ')' if self.depth > 0 => Kind::Close,
            '?' | '*' | '+' if self.in_rules && self.is_suffix() => Kind::Suffix,
            _ => return Err(self.stray(first, start)),
        })
    }

    /// A suffix touches its symbol and no other, so that neither `e + t` nor `e+t` is taken for a
    /// list when the quotes have been forgotten.
    fn is_suffix(&self) -> bool {
        (self.previous.is_symbol() || matches!(self.previous, Kind::Close | Kind::Suffix))
            && !self.rest().starts_with(|c: char| c.is_alphanumeric() || "_'\"(".contains(c))
    }

    /// A mistake in one word. If something is glued to it, its end is a guess.
    fn invalid(&self, error: Diagnostic) -> Mistake {
        let stands_alone = self.rest().starts_with(|c| is_space(c) || matches!(c, ';' | '|'));
        mistake(Kind::Invalid, error, stands_alone)
    }

    fn name(&mut self, start: usize) -> Lexed {
        self.take_while(is_name_character);
        let indentation = self.indentation(start);
        if indentation == Some(0) {
            self.refuse_code(start)?;
        }
        let rest = if self.closers.is_spent() { glance(self.rest()) } else { self.rest() };
        let after = after_head(rest);
        let is_head = match indentation {
            Some(_) => starts_with_colon(after) || arrow(after).is_some(),
            None => self.in_rules && starts_with_colon(after),
        };
        Ok(if is_head { Kind::Head } else { Kind::Name })
    }

    /// Fails at a line that starts a function or an import, which no grammar can hold bare.
    fn refuse_code(&mut self, start: usize) -> Result<(), Mistake> {
        let rest = Span::new(start, self.file.end);
        let line = self.sources[rest].lines().next().unwrap_or_default();
        if !starts_code(line) {
            return Ok(());
        }
        let resumes = self.resumes(self.in_rules);
        self.at = recovery::end_of_bare_code(self.sources, rest, self.language, resumes);
        let place = if self.in_rules { "rules" } else { "declarations" };
        let error = Diagnostic::error(format!("code among the {place}"))
            .at(Span::new(start, start + line.len()));
        let help = match self.in_rules {
            true => "put a line with `%%` between the last rule and the code",
            false => "put it between a line with `%{` and a line with `%}`",
        };
        let error = if self.in_rules && self.rest().trim().is_empty() {
            error.fix("put `%%` before the code", [Edit::insert(start, "%%\n")])
        } else {
            let edits = [Edit::insert(start, "%{\n"), Edit::insert(self.at, "\n%}")];
            error.fix("put the code between `%{` and `%}`", edits)
        };
        Err(mistake(Kind::Invalid, error.help(help), true))
    }

    /// Tells a line with a directive or a mark; if `at_rules`, also one that starts or ends a rule.
    fn resumes(&self, at_rules: bool) -> impl Resumes + use<'a> {
        let (text, margin) = (&self.sources.text()[..self.file.end], self.margin);
        move |start: usize| {
            let rest = text[start..].trim_start_matches([' ', '\t']);
            let line = || glance(rest).lines().next().unwrap_or_default();
            match rest.as_bytes() {
                [b'%', next, ..] => next.is_ascii_alphabetic() || matches!(next, b'%' | b'{'),
                _ if !at_rules => false,
                [b';', ..] => line().trim_end() == ";",
                // After a whole statement it is no operator; without `=>`, no pattern.
                [b'|', next, ..] if next.is_ascii_whitespace() => {
                    text[..start].trim_end().ends_with([';', '{', '}']) && !line().contains("=>")
                }
                _ => text.len() - rest.len() - start <= margin && starts_rule(glance(rest)),
            }
        }
    }

    fn block(&mut self, start: usize, kind: Kind) -> Lexed {
        let (sources, language) = (self.sources, self.language);
        let search = |rest: Span| match kind {
            Kind::Code => code::block(sources, rest, language),
            Kind::Prologue => code::percent_block(sources, rest, language),
            _ => recovery::comment(sources, rest),
        };
        let resumes = self.resumes(self.in_rules && kind != Kind::Prologue);
        match self.closers.find(sources, Span::new(start, self.file.end), resumes, search) {
            Ok(end) => {
                self.at = end;
                Ok(kind)
            }
            Err(unclosed) => {
                let Unclosed { end, error } = *unclosed;
                self.at = end;
                let error = recovery::with_closer(error, sources, self.since(start), language);
                Err(mistake(Kind::Invalid, error, true))
            }
        }
    }

    fn tag(&mut self, start: usize, rest: &str) -> Lexed {
        // No type holds a line that starts a rule.
        let resumes = self.resumes(self.in_rules);
        let swallows = |&length: &usize| {
            rest[..length].match_indices('\n').any(|(at, _)| resumes(start + at + 1))
        };
        let Some(length) = tag_length(rest).filter(|length| !swallows(length)) else {
            return Err(self.invalid(code::never_closed(
                self.since(start),
                ">",
                self.sources,
                None,
            )));
        };
        self.at = start + length;
        Ok(Kind::Tag)
    }

    fn label(&mut self, start: usize) -> Lexed {
        let name = self.take_while(|c| is_name_character(c) || c == ' ').trim();
        let is_closed = self.rest().starts_with(']');
        self.at += usize::from(is_closed);
        if is_closed && !name.is_empty() && !name.contains(' ') {
            return Ok(Kind::Label);
        }
        let message = "expected one name in brackets, as in `expr[left]`";
        Err(self.invalid(Diagnostic::error(message).at(self.since(start))))
    }

    fn quoted(&mut self, start: usize) -> Result<(), Mistake> {
        let quoted = literal::quoted(&self.sources[Span::new(start, self.file.end)], start);
        self.at = start + quoted.length;
        quoted.key.map(drop).map_err(|error| match quoted.is_closed {
            true => self.invalid(error),
            false => mistake(Kind::Invalid, error, false),
        })
    }

    fn directive(&mut self, start: usize) -> Lexed {
        let next = self.rest().chars().next().unwrap_or('\n');
        if matches!(next, '%' | '}' | '<' | '>' | '=' | '?') {
            self.at += 1;
        } else if self.take_while(|c| c.is_ascii_alphanumeric() || "-_".contains(c)).is_empty() {
            return Err(self.stray('%', start));
        }
        match next {
            '%' => Ok(Kind::Mark),
            '}' => {
                let error = Diagnostic::error("this `%}` closes nothing").at(self.since(start));
                Err(self.invalid(error))
            }
            _ => Ok(Kind::Directive),
        }
    }

    /// It is read as the `:` that was meant.
    fn arrow(&mut self, start: usize, rest: &str) -> Mistake {
        self.at = start + arrow(rest).map_or(1, str::len);
        let error = Diagnostic::error("a rule in a .y file is written `head : body ;`")
            .label(self.since(start), "write `:` here")
            .note("a grammar in classroom notation goes in a .cfg file");
        mistake(Kind::Colon, error.replace(self.since(start), ":"), true)
    }

    fn stray(&mut self, c: char, start: usize) -> Mistake {
        let span = self.since(start);
        if let Some(pasted) = names::pasted_character(c, start) {
            return self.pasted(c, span, pasted);
        }
        let error = Diagnostic::error(format!("unexpected character {c:?}")).at(span);
        let quoted = format!("{c:?}");
        match c {
            '}' => mistake(Kind::Invalid, error.help("no `{` is open here"), false),
            '#' => {
                let help = "code goes between `%{` and `%}`; comments are `/* ... */` or `// ...`";
                mistake(self.take_line(Kind::Invalid), error.help(help), false)
            }
            '%' if !self.in_rules => {
                self.take_while(|c| matches!(c, ' ' | '\t'));
                let is_split = self.rest().starts_with(|c: char| c.is_ascii_lowercase());
                let error = match is_split && self.indentation(start).is_some() {
                    true => error.fix("remove the blank", [Edit::replace(self.since(start), "%")]),
                    false => error.replace(span, &quoted),
                };
                let help = "a directive has no blank after its `%`; the token is written '%'";
                mistake(self.take_line(Kind::Invalid), error.help(help), false)
            }
            '*' | '+' | '?' | '(' | ')' if self.in_rules => {
                let why = match c {
                    '(' | ')' => "to group symbols, give them a rule or a `%rule %inline`".into(),
                    _ => format!("as a suffix, it touches its own symbol and no other: `a{c} b`"),
                };
                let error = error.help(format!("the token is written {quoted}; {why}"));
                self.invalid(error.replace(span, &quoted))
            }
            _ if c.is_ascii_graphic() => {
                let help = format!("a character token is written in quotes: {quoted}");
                self.invalid(error.help(help).replace(span, &quoted))
            }
            _ => self.invalid(error),
        }
    }

    /// A run of spaces is one mistake, and so is quoted text with both of its quotes.
    fn pasted(&mut self, c: char, first: Span, error: Diagnostic) -> Mistake {
        const MAX_QUOTED: usize = 40;
        let mended = |edits: Vec<Edit>| {
            let title = error.fixes[0].title.clone();
            Diagnostic { fixes: Box::default(), ..error.clone() }.fix(title, edits)
        };
        if c.is_whitespace() {
            let spaces = " ".repeat(1 + self.take_while(|next| next == c).chars().count());
            let edit = Edit::replace(self.since(first.start), spaces);
            return mistake(Kind::Space, mended(vec![edit]), true);
        }
        let is_quote = |c: &char| "‘’“”'\"".contains(*c);
        let mut line = self.rest().char_indices().take(MAX_QUOTED).take_while(|&(_, c)| c != '\n');
        let Some((at, close)) = line.find(|(_, c)| is_quote(c)).filter(|_| is_quote(&c)) else {
            return self.invalid(error);
        };
        self.at += at + close.len_utf8();
        let plain = &error.fixes[0].edits[0].text;
        let quotes = [first, self.since(first.end + at)];
        self.invalid(mended(quotes.map(|quote| Edit::replace(quote, plain)).into()))
    }
}

/// A token that is wrong, and the kind that it is taken for.
type Mistake = (Kind, Box<Problem>);
type Lexed = Result<Kind, Mistake>;

fn mistake(kind: Kind, error: Diagnostic, is_slip: bool) -> Mistake {
    (kind, Box::new(Problem { error, is_slip }))
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\x0B'
}

fn arrow(text: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|arrow| text.starts_with(arrow))
}

pub fn glance(text: &str) -> &str {
    let end = (0..=MAX_GLANCE.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        let after = match text.as_bytes() {
            [b'/', b'*', ..] => text[2..].split_once("*/"),
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => text.split_once('\n'),
            _ => return text,
        };
        text = after.map_or("", |(_, after)| after);
    }
}

/// Where the `:` would be, if `text` followed the name of a rule.
fn after_head(text: &str) -> &str {
    let text = after_names(skip_trivia(after_names(text, '(', ')')), '[', ']');
    let tag = text.starts_with('<').then(|| tag_length(text)).flatten();
    tag.map_or(text, |length| skip_trivia(&text[length..]))
}

/// `text` without the names in brackets that it may start with.
fn after_names(text: &str, open: char, close: char) -> &str {
    let is_inside = |c| is_name_character(c) || matches!(c, ' ' | ',');
    let end = text.strip_prefix(open).map(|inside| inside.trim_start_matches(is_inside));
    end.and_then(|end| end.strip_prefix(close)).map_or(text, skip_trivia)
}

fn starts_with_colon(text: &str) -> bool {
    text.starts_with(':') && !text.starts_with("::")
}

pub fn starts_rule(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && starts_with_colon(after_head(text.trim_start_matches(is_name_character)))
}

fn starts_code(line: &str) -> bool {
    let Some((keyword, rest)) = line.strip_prefix("pub ").unwrap_or(line).split_once(' ') else {
        return false;
    };
    let after_name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    match keyword {
        "fn" | "int" | "void" => after_name.trim_start().starts_with('('),
        "use" => after_name.starts_with("::"),
        "mod" => rest.starts_with("lex_yy;"),
        _ => false,
    }
}
