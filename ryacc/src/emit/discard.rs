//! Writes what becomes of `yylval` when its token is not shifted.
//!
//! Numbers, `bool` and `char` are only ever copied out of `yylval`, so a scanner can keep state in
//! them. Any other value belongs to its token, and goes when the token does.

use shared::output::{Template, Writer};
use shared::{emit, paste};

use syntax::code::INPUT;

use super::Context;

const DISCARD: Template<()> = Template::new(
    "
    /// Drops the value of a token that is thrown away, unless `heir` takes it over.
    #[inline(always)]
    pub(super) fn discard(yylval: &mut super::#yystype, token: Symbol, heir: Symbol) {
        #places
    }",
);

/// A scanner that gives up on a token may have begun any value.
const FIELD: Template<()> = Template::new(
    "
    if matches!(token, ERROR | UNDEFINED | #tokens) && !matches!(heir, #tokens) {
        #place = Default::default();
    }",
);

const WHOLE: Template<()> = Template::new(
    "
    if token != NONE && heir == NONE {
        *yylval = Default::default();
    }",
);

/// For the private module.
pub fn emit(out: &mut Writer, cx: &Context) {
    if cx.has.discards {
        out.blank();
        paste!(out, DISCARD, &(), yystype = cx.lasting("YYSTYPE").replace(INPUT, "'_"); places => drops(out, cx));
    }
    if cx.has.repair || cx.has.panic || cx.has.glr || cx.has.push {
        let copied = cx.values.places(true);
        out.line(
            "\n/// What the lexer finds in `yylval` when it reads ahead, given the last token's.",
        );
        let (generics, yystype) = (cx.lasting(""), cx.lasting("super::YYSTYPE"));
        emit!(out, "pub(super) fn carried{generics}(_last: &{yystype}) -> {yystype} {{");
        let fields = copied.keys().flatten().map(|field| format!("{field}: _last.{field}, "));
        match fields.collect::<String>() {
            _ if copied.contains_key(&None) => out.line("*_last"),
            fields if fields.is_empty() => out.line("Default::default()"),
            fields => emit!(out, "super::YYSTYPE {{ {fields}..Default::default() }}"),
        }
        out.line("}");
    }
}

fn drops(out: &mut Writer, cx: &Context) {
    let places = cx.values.places(false);
    out.lines_if(!places.contains_key(&None), "use super::YY;");
    for (field, tokens) in places {
        match field {
            Some(field) => paste!(
                out,
                FIELD,
                &(),
                tokens = cx.names.any(&tokens),
                place = format!("yylval.{field}")
            ),
            None => paste!(out, WHOLE, &()),
        }
    }
}
