//! Writes what a scanner and a caller see: `Token`, `YYSTYPE` and `Lexer`.

use std::collections::{BTreeMap, BTreeSet};

use shared::output::{Template, Writer};
use shared::{Span, emit, escape, names, paste};
use syntax::code::{Param, Signature, Snippet};

use super::Context;

const LEXER: Template<()> = Template::new(include_str!("templates/lexer.rs.in"));

const OPAQUE_DEBUG: Template<()> = Template::new(
    r#"
    impl ::std::fmt::Debug for YYSTYPE {
        fn fmt(&self, yy: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result { yy.pad("YYSTYPE { .. }") }
    }"#,
);

/// Clippy's opinions are about code that people write. Its `restriction` lints, which crates forbid
/// one by one, must not be among these.
pub const CLIPPY: &str = "clippy::all, clippy::pedantic, clippy::nursery";

/// The file cannot tell whether its module is exported, nor whether the spec's types are.
const PUBLIC: &str = "unreachable_pub, private_interfaces, ";

pub fn emit(out: &mut Writer, cx: &Context) {
    out.blank();
    out.allow("unreachable_pub");
    out.line("pub use self::yy_parser::{Location as YYLTYPE, ParseError, SyntaxError};");
    if cx.has.glr {
        out.allow("unreachable_pub");
        out.line("pub use self::yy_parser::Ambiguity;");
    }
    token(out, cx);
    value(out, cx);
    lexer(out, cx);
}

/// Whether `yyparse` has type parameters that only a call can settle.
pub fn takes_impl(cx: &Context) -> bool {
    let params = cx.semantics.params.all();
    params.iter().any(|param| Snippet::rust(cx.sources, param.ty).mentions("impl"))
}

/// The lints to allow on a function of the interface. [`uses`] cannot name one that takes an `impl`.
pub fn public(cx: &Context) -> String {
    format!("{PUBLIC}{}", if takes_impl(cx) { "dead_code, " } else { "" })
}

/// Writes the `allow` of an item whose functions take `params`. `more` is empty, or ends in `, `.
pub fn allow(out: &mut Writer, cx: &Context, params: &[Param], more: &str) {
    let has_lifetimes = !Signature::of(cx.sources, params).lifetimes.is_empty();
    let lifetimes = if has_lifetimes { "single_use_lifetimes, " } else { "" };
    out.allow(&format!("{more}{lifetimes}{CLIPPY}"));
}

fn token(out: &mut Writer, cx: &Context) {
    let tokens = &cx.semantics.tokens[..cx.yacc.symbols.tokens.len()];
    let is_camel =
        |name: &str| name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('_');
    let case =
        if tokens.iter().all(|it| is_camel(&it.variant)) { "" } else { "non_camel_case_types, " };
    out.line("\n/// The tokens of the grammar, with yacc's numbers. A character token is `Token::from(b'+')`.");
    out.line("#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[repr(i32)]");
    out.allow(&format!("unreachable_pub, {case}{CLIPPY}"));
    out.line("pub enum Token {");
    for token in tokens {
        // Of a code span's contents, only a backtick could be taken for markup.
        let spelling = escape::comment(&token.key.to_string()).replace('`', "\\x60");
        emit!(out, "/// `{spelling}`\n{} = {},", token.variant, token.number);
    }
    out.line("}");
    if let Some(name) = end_alias(cx) {
        let case = if name.contains(char::is_lowercase) { "non_upper_case_globals, " } else { "" };
        out.blank();
        out.allow(&format!("unreachable_pub, {case}{CLIPPY}"));
        out.line("impl Token {\n/// The end of input.");
        emit!(out, "pub const {name}: Token = Token::YYEOF;");
        out.line("}");
    }
}

/// The grammar's own name for the end of input.
fn end_alias(cx: &Context) -> Option<String> {
    cx.semantics.tokens[0].name.as_deref().filter(|&name| name != "YYEOF").map(names::identifier)
}

fn value(out: &mut Writer, cx: &Context) {
    let types = &cx.semantics.types;
    out.line("\n/// The type of `yylval`.");
    if let Some(single) = types.single.map(|ty| &types.all[ty]) {
        out.allow(&format!("{PUBLIC}{CLIPPY}"));
        return out.line_for(single.span, &format!("pub type YYSTYPE = {};", single.text));
    }
    let fields = types.fields.iter().flatten();
    let fields: BTreeMap<&str, _> = fields.map(|it| (&*it.name, &types.all[it.ty])).collect();
    let is_odd = |name: &&str| name.contains(char::is_uppercase) || name.contains("__");
    let case = if fields.keys().any(is_odd) { "non_snake_case, " } else { "" };
    out.line("#[derive(Default)]");
    out.allow(&format!("{PUBLIC}missing_copy_implementations, {case}{CLIPPY}"));
    out.line("pub struct YYSTYPE {");
    for (name, ty) in fields {
        out.line("/// For the tokens with this tag.");
        out.line_for(ty.span, &format!("pub {name}: {},", ty.text));
    }
    out.line("}");
    let implements = |items: Span| {
        let code = Snippet::rust(cx.sources, items);
        code.mentions("Debug")
            && (0..code.len()).any(|at| code.is(at, "for") && code.is(at + 1, "YYSTYPE"))
    };
    if cx.is_bare || !cx.yacc.spec.items().any(implements) {
        out.blank();
        paste!(out, OPAQUE_DEBUG, &());
    }
}

fn lexer(out: &mut Writer, cx: &Context) {
    let scanner = cx.semantics.params.scanner();
    let Signature { generics, params, .. } = Signature::of(cx.sources, &scanner);
    out.blank();
    paste!(out, LEXER, &(),
        generics = generics,
        params = params,
        arguments = cx.scanner_arguments(),
        put = super::held::unheld(cx),
        unused = String::from_iter(scanner.iter().map(|param| format!(" let _ = {};", param.name)));
        of_trait => allow(out, cx, &scanner, &public(cx)),
        of_impl => allow(out, cx, &scanner, "private_bounds, "),
    );
}

/// Expressions, for the private module, that use each part of this interface.
pub fn uses(cx: &Context) -> Vec<String> {
    let fields = cx.semantics.types.fields.iter().flatten().map(|field| &field.name);
    let fields: String =
        BTreeSet::from_iter(fields).iter().map(|it| format!("it.{it}, ")).collect();
    let hidden = ["yy_holding", "yy_put", "yy_release", "yy_offsets"].into_iter();
    let hidden = hidden.map(|name| format!("<fn(&mut super::YYSTYPE) -> Token as Lexer>::{name}"));
    (hidden.skip(usize::from(takes_impl(cx))))
        .chain(end_alias(cx).map(|name| format!("Token::{name}")))
        .chain(
            (!fields.is_empty()).then(|| format!("|it: super::YYSTYPE| ({})", fields.trim_end())),
        )
        .collect()
}
