//! The second section of a `.l` file: rules, scopes and actions. A mistake spoils its line, and the
//! further lines of an action that starts there.

use shared::{Diagnostic, Edit, Sources, Span};

use super::cursor::{Cursor, Parsed, endless, is_blank, is_mark, is_name_character};
use super::pattern::{Place, Tokens};
use super::{Kind, reference};
use crate::code::{self, Language, Lexer};
use crate::recovery;
use crate::tree::Level;

const MAX_SCOPES: usize = 200;

/// Reads the rules and the epilogue.
pub fn section(cursor: &mut Cursor) {
    let file = cursor.tree.level();
    cursor.margin = Some(0);
    let mut parser = Parser {
        cursor,
        file,
        scopes: Vec::new(),
        started: false,
        actionless: None,
        in_doubt: false,
    };
    while !parser.cursor.is_done() && !parser.at_mark() {
        if let Err(error) = parser.item() {
            parser.cursor.diagnostics.push(error);
            parser.pass_over();
        }
    }
    let Parser { scopes, in_doubt, .. } = parser;
    let is_whole = !cursor.is_done() || cursor.rest().is_empty();
    if let Some(scope) = scopes.last().filter(|_| is_whole && !in_doubt) {
        cursor.diagnostics.push(code::never_closed(scope.brace, "}", cursor.sources, None));
    }
    cursor.tree.close_to(file);
    if !cursor.is_done() {
        cursor.mark();
        cursor.advance(Kind::Epilogue, cursor.rest().len());
    }
}

/// An open `<A,B>{`.
struct Scope {
    brace: Span,
    level: Level,
}

struct Parser<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    file: Level,
    scopes: Vec<Scope>,
    /// Whether a rule or a scope has been seen. From then on, indentation does not make code.
    started: bool,
    /// Where the last action would be, if it is empty.
    actionless: Option<usize>,
    /// Whether text with braces has been passed over, so that those of scopes may not pair up.
    in_doubt: bool,
}

impl Parser<'_, '_> {
    fn at_mark(&self) -> bool {
        is_mark(self.cursor.rest())
    }

    /// The node that rules go into.
    fn level(&self) -> Level {
        self.scopes.last().map_or(self.file, |scope| scope.level)
    }

    /// Ends a broken rule. If its line leaves a brace open, the lines below are its action.
    fn pass_over(&mut self) {
        let (cursor, level) = (&mut *self.cursor, self.scopes.last().map(|scope| scope.level));
        let end = cursor.at() + cursor.line().len();
        let line = cursor.sources.text()[..end].rsplit('\n').next().unwrap_or_default();
        let below = Span::new(end, cursor.remaining().end);
        let end = match line.matches('{').count() > line.matches('}').count() {
            true => recovery::end_by_layout(cursor.sources, below, cursor.resumes()),
            false => end,
        };
        cursor.tree.token(Kind::Invalid, end);
        cursor.tree.close_to(level.unwrap_or(self.file));
        self.in_doubt |= line.matches('{').count() != line.matches('}').count();
        self.actionless = None;
    }

    /// Reads one thing that starts a line, or that follows a comment or a scope's brace.
    fn item(&mut self) -> Parsed {
        self.refuse_function()?;
        let cursor = &mut *self.cursor;
        let first = cursor.rest().trim_start_matches(is_blank);
        let indentation = cursor.starts_line().then_some(cursor.rest().len() - first.len());
        let is_code = !first.starts_with('\n') && !first.starts_with("%{");
        if indentation > Some(0) && !self.started && is_code {
            return cursor.code_line();
        }
        cursor.margin = indentation.or(cursor.margin);
        cursor.blanks();
        let start = cursor.at();
        if first.starts_with("%{") {
            cursor.percent_block()
        } else if first.is_empty() || cursor.take(Kind::Newline, "\n") || cursor.comment()? {
            Ok(())
        } else if !first.starts_with('}') {
            self.started = true;
            self.rule()
        } else if self.scopes.pop().is_some() {
            cursor.take(Kind::CloseScope, "}");
            cursor.tree.close();
            Ok(())
        } else if self.in_doubt {
            cursor.rest_of_line(Kind::Invalid);
            Ok(())
        } else {
            let error =
                Diagnostic::error("this `}` closes no scope").at(Span::new(start, start + 1));
            Err(error.help("the character itself is written \"}\""))
        }
    }

    /// `fn main() {` would be the pattern `fn`, with an action that cannot compile.
    fn refuse_function(&mut self) -> Parsed {
        let cursor = &mut *self.cursor;
        if !cursor.starts_line() || !starts_function(cursor.rest()) {
            return Ok(());
        }
        let (start, rest) = (cursor.at(), cursor.remaining());
        let error = Diagnostic::error("code among the rules")
            .at(Span::new(start, start + cursor.line().len()))
            .help("put a line with `%%` between the last rule and the code");
        let resumes = cursor.surely_resumes();
        let end = recovery::end_of_bare_code(cursor.sources, rest, cursor.language, resumes);
        cursor.tree.token(Kind::Invalid, end);
        let fix = cursor.rest().trim().is_empty().then(|| Edit::insert(start, "%%\n"));
        Err(error.fix("put `%%` before the code", fix))
    }

    fn rule(&mut self) -> Parsed {
        self.cursor.tree.open(Kind::Rule);
        let has_conditions = conditions(self.cursor)?;
        if self.cursor.rest().starts_with('{') && reference(self.cursor.rest()).is_none() {
            return self.scope(has_conditions);
        } else if self.cursor.take(Kind::EndOfFile, "<<EOF>>") || pattern(self.cursor) {
            self.action()?;
            self.cursor.tree.close_to(self.level());
        } else {
            self.cursor.closers.count_unreported();
            self.pass_over();
        }
        Ok(())
    }

    fn scope(&mut self, has_conditions: bool) -> Parsed {
        let cursor = &mut *self.cursor;
        let brace = Span::new(cursor.at(), cursor.at() + 1);
        // flex lets a scope go without conditions; more often, this is a misplaced action.
        if !has_conditions && (self.actionless.is_some() || cursor.line().trim() != "{") {
            let gap = self.actionless.map(|end| Span::new(end, brace.start));
            let join = gap.filter(|&gap| cursor.sources[gap].trim().is_empty());
            let help = "an action starts on the line of its pattern; \
                        the character itself is written \"{\"";
            code(cursor, Kind::Invalid)?;
            return Err(Diagnostic::error("an action without a pattern")
                .at(brace)
                .help(help)
                .fix("move it up to its pattern", join.map(|gap| Edit::replace(gap, " "))));
        } else if self.scopes.len() == MAX_SCOPES {
            let message = format!("scopes are over the nesting limit of {MAX_SCOPES}");
            return Err(Diagnostic::error(message).at(brace));
        }
        cursor.tree.rename(Kind::Scope);
        cursor.take(Kind::OpenScope, "{");
        self.scopes.push(Scope { brace, level: cursor.tree.level() });
        Ok(())
    }

    fn action(&mut self) -> Parsed {
        let cursor = &mut *self.cursor;
        cursor.blanks();
        let (is_bar, is_block) = (cursor.rest().starts_with('|'), cursor.rest().starts_with("%{"));
        cursor.take_while(Kind::Space, is_space);
        cursor.tree.open(Kind::Action);
        if is_bar {
            cursor.take(Kind::Bar, "|");
            cursor.only_comments_left()?;
            cursor.rest_of_line(Kind::Ignored);
            return Ok(());
        }
        self.actionless = cursor.at_line_end().then_some(cursor.at());
        let result = match is_block {
            true => cursor.percent_block(),
            false => code(cursor, Kind::Code),
        };
        self.in_doubt |= result.is_err();
        result?;
        cursor.tree.close_to(self.scopes.last().map_or(self.file, |scope| scope.level));
        cursor.take_while(Kind::Space, is_space);
        Ok(())
    }
}

/// What does not count at either end of an action.
fn is_space(c: char) -> bool {
    c != '\n' && c.is_whitespace()
}

fn starts_function(text: &str) -> bool {
    let after = ["fn ", "int ", "void "].iter().find_map(|start| text.strip_prefix(start));
    let line = after.and_then(|after| after.lines().next()).unwrap_or_default().trim();
    let Some((name, _)) = line.split_once('(') else { return false };
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.is_empty();
    let opens_body = is_name && !shared::names::is_keyword(name) && line.ends_with(") {");
    matches!(name, "main" | "yywrap") || (text.starts_with("fn ") && opens_body)
}

/// Reads `<A,B>`, if that comes next, and the white space after it.
fn conditions(cursor: &mut Cursor) -> Parsed<bool> {
    if cursor.rest().starts_with("<<EOF>>") || !cursor.rest().starts_with('<') {
        return Ok(false);
    }
    cursor.tree.open(Kind::Conditions);
    cursor.take(Kind::Less, "<");
    // A list that is never closed must not take its next name from the rule below.
    let in_list = |c: char| is_name_character(c) || c.is_whitespace() || ",*\\".contains(c);
    let is_closed = cursor.rest().trim_start_matches(in_list).starts_with('>');
    loop {
        cursor.take_while(Kind::Space, |c| c.is_whitespace() && (is_closed || c != '\n'));
        if !cursor.take(Kind::Star, "*") && !cursor.name() {
            let help = "a pattern that starts with `<` needs quotes, as in \"<=\"";
            return Err(cursor.expected("a start condition after `<`").help(help));
        }
        cursor.blanks();
        if cursor.take(Kind::Greater, ">") {
            cursor.tree.close();
            let next = cursor.rest().trim_ascii_start();
            let is_last =
                next.is_empty() || (next.starts_with("%%") && cursor.line().trim().is_empty());
            cursor.take_while(Kind::Space, |c| c.is_ascii_whitespace() && (c != '\n' || !is_last));
            return Ok(true);
        } else if !cursor.take(Kind::Comma, ",") {
            return Err(cursor.expected("`,` or `>`"));
        }
        cursor.take(Kind::Space, "\\\n");
    }
}

/// Reads a rule's pattern, and tells whether its end can be trusted.
fn pattern(cursor: &mut Cursor) -> bool {
    let sources = cursor.sources;
    let mut tokens = Tokens::of(cursor.line(), Place::Rule);
    if tokens.is_cut_short() {
        let search = |rest: Span| {
            let tokens = Tokens::of(&sources[rest], Place::Rule);
            let span = Span::new(rest.start, rest.start + tokens.length());
            if tokens.is_cut_short() { Err(()) } else { Ok(span) }
        };
        let found = cursor.closers.find(sources, cursor.remaining(), cursor.resumes(), search);
        let end = found.unwrap_or_else(|unclosed| unclosed.end);
        tokens = Tokens::of(&sources[Span::new(cursor.at(), end)], Place::Rule);
    }
    let is_sound = !tokens.is_broken() && !tokens.is_cut_short();
    tokens.add_to(&mut cursor.tree);
    is_sound
}

fn code(cursor: &mut Cursor, kind: Kind) -> Parsed {
    let (sources, language) = (cursor.sources, cursor.language);
    if cursor.at_line_end() {
        return Ok(());
    }
    cursor.enclosed(kind, cursor.resumes(), |rest| action(sources, rest, language))
}

/// Code up to the first line end that is outside braces and, in Rust, all brackets.
fn action(sources: &Sources, rest: Span, language: Language) -> Parsed<Span> {
    use code::Kind::{Newline, Punct};
    let (mut braces, mut others, mut runaway) = (Vec::new(), Vec::new(), None);
    for token in Lexer::new(sources, rest, language) {
        match token.kind {
            Newline if braces.is_empty() && others.is_empty() => {
                return Ok(sources.trim(Span::new(rest.start, token.span.start)));
            }
            Punct('{') => braces.push(token.span),
            Punct('}') if braces.pop().is_none() => {
                let error = Diagnostic::error("this `}` closes nothing in its action");
                return Err(error.at(token.span));
            }
            Punct('(' | '[') if language == Language::Rust && braces.is_empty() => {
                others.push(token.span)
            }
            Punct(')' | ']') if braces.is_empty() => _ = others.pop(),
            _ => runaway = runaway.or(token.runaway(sources)),
        }
    }
    Err(match (braces.first(), others.first()) {
        (Some(&brace), _) => code::never_closed(brace, "}", sources, runaway),
        (_, Some(&other)) => {
            let closer = if &sources[other] == "(" { ")" } else { "]" };
            code::never_closed(other, closer, sources, runaway)
        }
        _ => endless(sources, runaway.unwrap_or(rest)),
    })
}
