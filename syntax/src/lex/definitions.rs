//! The first section of a `.l` file: definitions, directives and code. A mistake spoils its line.

use std::cell::LazyCell;

use shared::{Diagnostic, Edit, Span};

use super::Kind;
use super::cursor::{Cursor, Parsed, is_blank, is_mark, is_plainly_rule};
use super::pattern::{Place, Tokens};

const SUGGESTED: [&str; 9] =
    ["%option", "%s", "%x", "%top", "%grammar", "%param", "%user-action", "%array", "%pointer"];

/// What a [`Kind::Keyword`] means. Each is given with the arguments that follow it in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    /// `Setting*`
    Option,
    /// `(Name Comma?)+`
    Conditions { exclusive: bool },
    /// `Block`
    Top,
    /// `Quoted (Name | Quoted)?`: a path and a module.
    Grammar,
    /// `Block+`
    Param,
    /// `Block`
    UserAction,
    /// `%array` or `%pointer`, which have none.
    TextType,
    /// `Number?`: a table size of the first lex.
    TableSize,
}

impl Directive {
    pub fn of(keyword: &str) -> Option<Directive> {
        Some(match plain(keyword).as_str() {
            _ if matches!(keyword, "%option" | "%OPTION") => Directive::Option,
            "%top" => Directive::Top,
            "%grammar" => Directive::Grammar,
            "%param" | "%lex-param" => Directive::Param,
            "%user-action" => Directive::UserAction,
            "%array" | "%pointer" => Directive::TextType,
            "%a" | "%c" | "%e" | "%k" | "%n" | "%o" | "%p" | "%r" => Directive::TableSize,
            name if name.starts_with("%s") => Directive::Conditions { exclusive: false },
            name if name.starts_with("%x") => Directive::Conditions { exclusive: true },
            _ => return None,
        })
    }
}

fn plain(keyword: &str) -> String {
    keyword.to_ascii_lowercase().replace('_', "-")
}

/// Reads up to the first rule.
pub fn section(cursor: &mut Cursor) {
    let whole = cursor.rest();
    let lacks_mark = LazyCell::new(|| lacks_first_mark(whole));
    // Lines of code or of rules come in runs, and a run is one mistake.
    let mut in_run = false;
    while !cursor.is_done() {
        let (start, level) = (cursor.at(), cursor.tree.level());
        if is_mark(cursor.rest()) {
            return cursor.mark();
        } else if is_plainly_rule(cursor.rest()) && *lacks_mark {
            let fix = [Edit::insert(start, "%%\n")];
            return cursor.diagnostics.push(no_definition(cursor).fix("put `%%` before it", fix));
        }
        let result = line(cursor, &mut in_run);
        if let Err(error) = result {
            cursor.diagnostics.push(error);
            cursor.rest_of_line(Kind::Invalid);
            cursor.tree.close_to(level);
            cursor.take(Kind::Newline, "\n");
        }
    }
    if cursor.rest().is_empty() && !cursor.diagnostics.has_errors() {
        let error = Diagnostic::error("the scanner has no `%%`").at(cursor.remaining());
        let help = "a line with `%%` goes between the definitions and the rules";
        cursor.diagnostics.push(error.help(help));
    }
}

/// Whether the file has no `%%` that rules follow.
fn lacks_first_mark(text: &str) -> bool {
    const CODE: [&str; 9] = ["fn ", "pub ", "use ", "mod ", "int ", "void ", "main(", "#i", "#["];
    let mut after = text.lines().skip_while(|line| !is_mark(line)).skip(1);
    let is_last = !after.clone().any(is_mark);
    let first = after.find(|line| !line.trim().is_empty() && !line.starts_with(['/', ' ', '\t']));
    is_last && first.is_none_or(|line| CODE.iter().any(|start| line.starts_with(start)))
}

fn line(cursor: &mut Cursor, in_run: &mut bool) -> Parsed {
    let first = cursor.rest().trim_start_matches(is_blank);
    if cursor.rest().starts_with(is_blank) && !first.starts_with(['%', '\n']) {
        return cursor.code_line();
    }
    cursor.blanks();
    if first.starts_with("%{") {
        cursor.percent_block()?;
    } else if first.starts_with('%') {
        *in_run = false;
        directive(cursor)?;
    } else if first.starts_with("#line ") {
        cursor.rest_of_line(Kind::LineMark);
    } else if first.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        definition(cursor)?;
    } else if !cursor.at_line_end() && !cursor.comment()? {
        let is_pasted = !first.starts_with(|c: char| c.is_ascii());
        if is_pasted || !std::mem::replace(in_run, true) {
            return Err(no_definition(cursor));
        }
        cursor.rest_of_line(Kind::Invalid);
    }
    if !cursor.only_comments_left()? {
        return Err(cursor.expected("the end of the line"));
    }
    cursor.take(Kind::Newline, "\n");
    Ok(())
}

fn no_definition(cursor: &Cursor) -> Diagnostic {
    let error = cursor.expected("a definition, `NAME pattern`");
    match cursor.rest().starts_with(|c: char| c.is_ascii()) {
        true => error.help("rules go after a line with `%%`, and code between `%{` and `%}`"),
        false => error,
    }
}

fn definition(cursor: &mut Cursor) -> Parsed {
    let start = cursor.at();
    cursor.tree.open(Kind::Definition);
    cursor.name();
    let name = &cursor.sources[cursor.since(start)];
    cursor.blanks();
    if cursor.at_line_end() || cursor.rest().starts_with(char::is_whitespace) {
        return Err(cursor.expected(&format!("the pattern of `{name}`")));
    }
    Tokens::of(cursor.line(), Place::Definition).add_to(&mut cursor.tree);
    cursor.tree.close();
    cursor.blanks();
    cursor.rest_of_line(Kind::Comment);
    Ok(())
}

fn directive(cursor: &mut Cursor) -> Parsed {
    let (start, rest) = (cursor.at(), cursor.rest());
    cursor.tree.open(Kind::Directive);
    // flex needs no space after `%option`.
    if !cursor.take(Kind::Keyword, "%option") && !cursor.take(Kind::Keyword, "%OPTION") {
        let after =
            rest[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic() || "-_".contains(c));
        cursor.advance(Kind::Keyword, rest.len() - after.len());
    }
    let span = cursor.since(start);
    let keyword = &cursor.sources[span];
    cursor.blanks();
    match Directive::of(keyword).ok_or_else(|| unknown(&plain(keyword), span))? {
        Directive::Option => {
            while !cursor.only_comments_left()? {
                setting(cursor)?;
            }
        }
        Directive::Conditions { .. } => conditions(cursor)?,
        Directive::Top | Directive::UserAction => cursor.block()?,
        Directive::Grammar => grammar(cursor)?,
        Directive::Param => {
            cursor.block()?;
            while cursor.rest().trim_start_matches(is_blank).starts_with('{') {
                cursor.blanks();
                cursor.block()?;
            }
        }
        Directive::TextType => {}
        Directive::TableSize => _ = cursor.take_while(Kind::Number, |c| c.is_ascii_digit()),
    }
    cursor.tree.close();
    Ok(())
}

fn unknown(name: &str, span: Span) -> Diagnostic {
    let error = |message: String| Diagnostic::error(message).at(span);
    match name {
        "%token" | "%union" | "%left" | "%right" | "%type" | "%define" => {
            error(format!("`{name}` belongs in a grammar, which ryacc reads"))
        }
        _ => error(format!("unknown directive `{name}`")).suggest(name, SUGGESTED),
    }
}

fn grammar(cursor: &mut Cursor) -> Parsed {
    let bare = cursor.line().split(is_blank).next().unwrap_or_default();
    let span = Span::new(cursor.at(), cursor.at() + bare.len());
    cursor.quoted().map_err(|error| {
        let error = error.help("write `%grammar \"calc.y\"`");
        if bare.ends_with(".y") && !bare.starts_with('"') {
            return error.replace(span, &format!("\"{bare}\""));
        }
        error
    })?;
    cursor.blanks();
    let is_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | ':' | '#');
    let Some(inside) = cursor.rest().strip_prefix('"') else {
        cursor.take_while(Kind::Name, is_path);
        return Ok(());
    };
    let after = inside.trim_start_matches(is_path);
    if !after.starts_with('"') {
        let at = cursor.remaining().end - after.len();
        return Err(cursor.expected_at(at, "a module path, such as `crate::parser`"));
    }
    cursor.quoted()
}

fn conditions(cursor: &mut Cursor) -> Parsed {
    while cursor.name() {
        cursor.take(Kind::Comma, ",");
        if cursor.only_comments_left()? {
            return Ok(());
        }
    }
    Err(cursor.expected("the name of a start condition"))
}

fn setting(cursor: &mut Cursor) -> Parsed {
    cursor.tree.open(Kind::Setting);
    if !cursor.take_while(Kind::Name, |c| c.is_ascii_alphanumeric() || "-_+".contains(c)) {
        return Err(cursor.expected("the name of an option"));
    }
    if cursor.rest().trim_start_matches(is_blank).starts_with('=') {
        cursor.blanks();
        cursor.take(Kind::Equals, "=");
        cursor.blanks();
        if !cursor.take_while(Kind::Name, |c| c.is_alphanumeric() || c == '_') {
            cursor.quoted()?;
        }
    }
    cursor.tree.close();
    Ok(())
}
