//! Lets an action use `yytext` while it changes the scanner, as C does and a plain borrow does not.
//!
//! `yytext` is a view of the scanner's buffer. Only where an action keeps that view across a change
//! is it made a view of a copy.

use syntax::code::{Edit, Kind, Snippet, words};

/// The words that borrow the scanner to change it.
const CHANGES: &str = "BEGIN ECHO input unput yyless yymore yyout yy_push_state yy_pop_state \
    yyrestart yy_scan_string yypush_buffer_state yypop_buffer_state yyset_lineno yy_set_bol";

/// The words that borrow it to read.
const READS: [&str; 6] = ["yytext", "yyleng", "yylineno", "yylloc", "YY_START", "YYSTATE"];

pub fn edits(code: &Snippet) -> Vec<Edit> {
    let changes = |at: usize| CHANGES.split(' ').any(|word| code.is(at, word));
    let Some(last_change) = (0..code.len()).rfind(|&at| code.is_free_word(at) && changes(at))
    else {
        return Vec::new();
    };
    let (mut edits, mut declarations) = (Vec::new(), String::new());
    // Declares a variable for a copy, and gives the statement that makes it.
    let mut copy = |id: usize| {
        declarations += &format!("let mut yy_kept_{id} = ::std::vec::Vec::new(); ");
        format!("yyscanner.yytext()[..].clone_into(&mut yy_kept_{id});")
    };
    // Whether the statement so far binds names, and the `yyout` whose method it calls.
    let (mut binds, mut output, mut copied_for) = (false, None, None);
    let mut written_to = 0;
    for at in 0..code.len() {
        match (code.text(at), output) {
            (";" | "{" | "}", _) => (binds, output) = (false, None),
            ("let" | "for" | "match", _) => binds = true,
            ("yyout", _) if code.is_free_word(at) && code.is(at + 1, ".") => output = Some(at),
            ("write" | "writeln", _) if at >= written_to && code.is(at + 3, "yyout") => {
                written_to = code.partner(at + 2);
                edits.extend(format_first(code, at).into_iter().flatten());
            }
            ("yytext", Some(yyout)) if code.is_free_word(at) => {
                if copied_for.replace(yyout) != output {
                    let first = format!("({{ {} yyscanner.yyout() }})", copy(yyout));
                    edits.push(Edit::replace(code.at(yyout), first));
                }
                edits.push(Edit::replace(
                    code.at(at),
                    format!("yy_scanner::Text::from(&yy_kept_{yyout}[..])"),
                ));
            }
            ("yytext", _) if binds && at < last_change && is_view(code, at) => {
                let view = format!("yy_scanner::Text::from({{ {} &yy_kept_{at}[..] }})", copy(at));
                edits.push(Edit::replace(code.at(at), view));
            }
            _ => {}
        }
    }
    if !declarations.is_empty() {
        let is_block = code.is(0, "{") && code.skip(0) == code.len();
        let start = if is_block { code.at(0).end } else { code.at(0).start };
        edits.insert(0, Edit::insert(start, declarations));
    }
    edits
}

/// Whether the `yytext` at `at` may still be borrowed once its expression has a value.
fn is_view(code: &Snippet, at: usize) -> bool {
    let is_owned = code.is(at + 1, ".")
        && matches!(code.text(at + 2), "to_string" | "to_vec" | "parse" | "len");
    let is_byte = code.kind(at + 2) == Some(Kind::Number) && code.is(at + 3, "]");
    let is_compared = code.joined(at + 1, "==") || code.joined(at + 1, "!=");
    code.is_free_word(at) && !is_owned && !is_byte && !is_compared
}

/// `write!(yyout, ...)` borrows `yyout` first, so arguments that read the scanner go before it.
fn format_first(code: &Snippet, at: usize) -> Option<[Edit; 2]> {
    let close = code.partner(at + 2);
    let is_call = code.is_free_word(at) && code.is(at + 1, "!") && close < code.len();
    if !is_call || !code.is(at + 4, ",") {
        return None;
    }
    let arguments = Snippet::rust(code.sources, code.span(at + 5, close));
    let name = code.text(at);
    let rest = format!(") {{ yy_text => {name}!(yyscanner.yyout(), \"{{}}\", yy_text) }})");
    READS.iter().any(|word| words::uses(&arguments, word)).then(|| {
        [
            Edit::replace(code.span(at, at + 5), "(match format!("),
            Edit::replace(code.at(close), rest),
        ]
    })
}
