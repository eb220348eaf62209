//! Writes the private module: the parts of the run-time code that the parser needs, and its tables.

use shared::output::{Template, Writer};
use shared::{emit, paste, runtime};

use super::{Context, discard, entries, interface, iterator, recover, tables, tokens, trace};
use grammar::runtime::files::{self, Features};

const USED: Template<Features> = Template::new(include_str!("templates/used.rs.in"));

pub fn emit(out: &mut Writer, cx: &Context) {
    /// Pastes each file after a blank line.
    macro_rules! files {
        ($($file:path),*) => {{ $(out.blank(); paste!(out, $file, &cx.has);)* }};
    }
    out.line("\n/// The run-time code and the tables.");
    let private = if cx.has.user { "private_interfaces, private_bounds, " } else { "" };
    out.allow(&format!("unreachable_pub, unnameable_types, {private}{}", interface::CLIPPY));
    out.open_module("yy_parser");
    out.prelude();
    out.line(if cx.has.borrows { "use super::Token;" } else { "use super::{Lexer, Token};" });
    out.lines_if(cx.has.user, "use super::YYUserError as UserError;");
    files!(files::ERRORS);
    if cx.has.user {
        files!(files::USER);
    }
    if cx.has.slots {
        files!(files::FIELDS);
    }
    if cx.has.iterator {
        files!(files::ITERATOR);
    }
    out.blank();
    paste!(out, runtime::LOCATION_FILE, &());
    if cx.has_text() {
        out.blank();
        paste!(out, runtime::TEXT_FILE, &());
    }
    files!(files::TOKEN, files::SYMBOLS, files::RECOVERY, files::VALUES);
    if cx.options.descent {
        files!(files::DESCENT);
    } else {
        files!(files::STEP, files::DRIVER, files::TRIAL, files::TABLES);
    }
    if cx.has.trace {
        files!(files::TRACE);
        trace::tables(out, cx);
    }
    if cx.has.repair {
        files!(files::AHEAD, files::AHEAD_REPAIR, files::LOSS, files::REPAIR);
        recover::roles(out, cx);
        tokens::quoted_names(out, cx);
    } else if cx.has.panic {
        files!(files::AHEAD, files::AHEAD_PANIC, files::LOSS, files::PANIC_MODE);
        recover::phrases(out, cx);
    }
    if cx.has.push {
        files!(files::PUSH);
    }
    super::glr::items(out, cx);
    discard::emit(out, cx);
    out.blank();
    tokens::emit(out, cx);
    if !cx.options.descent {
        tables::emit(out, cx);
    }
    out.blank();
    paste!(out, USED, &cx.has, lexer = cx.any_lexer(); others => {
        let text = "(Text::yy_within, Text::as_bytes, Text::to_str, Text::to_string, Text::parse::<u8>)";
        let uses = cx.has_text().then(|| text.to_owned()).into_iter().chain(interface::uses(cx));
        let uses = uses.chain(entries::uses(cx)).chain(iterator::uses(cx));
        uses.chain(super::push::uses(cx)).for_each(|it| emit!(out, "let _ = {it};"));
    });
    out.line("}");
    cx.names.declare(out);
}
