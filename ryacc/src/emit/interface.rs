//! Writes what a scanner and a caller see: `Token`, `YYSTYPE` and `Lexer`.

use std::collections::BTreeMap;

use shared::output::{Template, Writer};
use shared::{Span, emit, escape, names, paste};
use syntax::code::{INPUT, Param, Signature, Snippet, one_line};

use super::Context;
use super::values::{has_default, holder};
use crate::semantics::TypeId;
use grammar::runtime::files::Features;
use syntax::yacc::vocabulary;

const LEXER: Template<Features> = Template::new(include_str!("templates/lexer.rs.in"));

const OPAQUE_DEBUG: Template<()> = Template::new(
    r#"
    impl ::std::fmt::Debug for #yystype {
        fn fmt(&self, yy: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result { yy.pad("YYSTYPE { .. }") }
    }"#,
);

/// rlex puts a call of the function around each value that a scanner assigns to the field.
const SLOTS: Template<()> = Template::new(
    "
    /// For the types that `yy_parser::Probe` finds no default for.
    trait YYNoDefault {
        const HAS_DEFAULT: bool = false;
    }
    impl<T> YYNoDefault for yy_parser::Probe<T> {}
    #constants

    #[doc(hidden)]
    #lints
    impl#generics #yystype {
        #functions
    }",
);

/// Clippy's opinions are about code that people write. Its `restriction` lints, which crates forbid
/// one by one, must not be among these.
pub const CLIPPY: &str = "clippy::all, clippy::pedantic, clippy::nursery";

/// The file cannot tell whether its module is exported, nor whether the spec's types are.
const PUBLIC: &str = "unreachable_pub, private_interfaces, ";

pub fn emit(out: &mut Writer, cx: &Context) {
    out.blank();
    out.allow("unreachable_pub");
    let more = [(cx.has.literals, "Char"), (cx.has.repair, "Repair"), (cx.has.iterator, "Tokens")];
    let more =
        more.iter().filter(|(is_wanted, _)| *is_wanted).map(|(_, it)| format!(", {it} as YY{it}"));
    emit!(
        out,
        "pub use self::yy_parser::{{Location as YYLTYPE, ParseError, SyntaxError{}}};",
        String::from_iter(more)
    );
    if cx.has.glr {
        out.allow("unreachable_pub");
        out.line("pub use self::yy_parser::Ambiguity;");
    }
    if let Some(ty) = cx.semantics.error_type {
        let text = one_line(cx.sources, ty);
        out.line_for(
            ty,
            &format!("\n/// What `?` converts to.\ntype YYUserError = {};", text.trim_matches('"')),
        );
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
    let has_lifetimes = cx.has.borrows || !Signature::of(cx.sources, params).lifetimes.is_empty();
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
    out.allow(&format!("unreachable_pub, unnameable_types, {case}{CLIPPY}"));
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
        return out.line_for(
            single.span,
            &format!("pub type {} = {};", cx.lasting("YYSTYPE"), single.text),
        );
    }
    let fields = types.fields.iter().flatten();
    let fields: BTreeMap<&str, _> = fields.map(|it| (&*it.name, it.ty)).collect();
    let is_odd = |name: &&str| name.contains(char::is_uppercase) || name.contains("__");
    let case = if fields.keys().any(is_odd) { "non_snake_case, " } else { "" };
    out.line("#[derive(Default)]");
    out.allow(&format!("{PUBLIC}missing_copy_implementations, {case}{CLIPPY}"));
    emit!(out, "pub struct {} {{", cx.lasting("YYSTYPE"));
    for (name, &ty) in &fields {
        let (text, about) = match types.has_default(ty) {
            true => (types.all[ty].text.clone(), ""),
            false => (
                format!("{}::Slot", holder(types, ty)),
                " It is in an `Option` if its type has no default.",
            ),
        };
        emit!(out, "/// The value of the tokens with this tag.{about}");
        out.line_for(types.all[ty].span, &format!("pub {name}: {text},"));
    }
    out.line("}");
    let implements = |items: Span| {
        let code = Snippet::rust(cx.sources, items);
        code.mentions("Debug")
            && (0..code.len()).any(|at| code.is(at, "for") && code.is(at + 1, "YYSTYPE"))
    };
    if cx.is_bare || !cx.yacc.spec.items().any(implements) {
        out.blank();
        paste!(out, OPAQUE_DEBUG, &(), yystype = cx.lasting("YYSTYPE").replace(INPUT, "'_"));
    }
    if cx.has.slots {
        slots(out, cx, &fields);
    }
}

fn slots(out: &mut Writer, cx: &Context, fields: &BTreeMap<&str, TypeId>) {
    let types = &cx.semantics.types;
    out.blank();
    paste!(out, SLOTS, &(), generics = cx.lasting(""), yystype = cx.lasting("YYSTYPE");
        constants => for ty in cx.values.slots() {
            let (name, text) = (has_default(ty), types.all[ty].text.replace(INPUT, "'static"));
            out.line_for(types.all[ty].span, &format!("const {name}: bool = <yy_parser::Probe<{text}>>::HAS_DEFAULT;"));
        },
        lints => out.allow(&format!("{PUBLIC}non_snake_case, {CLIPPY}")),
        functions => for (name, &ty) in fields.iter().filter(|&(_, &ty)| !types.has_default(ty)) {
            let (name, holder) = (vocabulary::filler(name), holder(types, ty));
            let (text, span) = (&types.all[ty].text, types.all[ty].span);
            out.line_for(span, &format!("#[inline(always)]\npub fn {name}(yy: {text}) -> {holder}::Slot {{\n{holder}::filled(yy)\n}}"));
        },
    );
}

fn lexer(out: &mut Writer, cx: &Context) {
    let scanner = cx.semantics.params.scanner();
    let Signature { generics, params, .. } = cx.signature(&scanner);
    // How a lexer that holds nothing prints. A crate that does not print may forbid the macros.
    let put = match cx.held.as_ref().is_some_and(|held| held.prints()) {
        true => r#"if yy_ends_line { println!("{}", yy) } else { print!("{}", yy) }"#,
        false => "let _ = (yy, yy_ends_line);",
    };
    out.blank();
    paste!(out, LEXER, &cx.has,
        closure = cx.input() + "F",
        lexer = cx.lasting("Lexer"),
        yystype = cx.lasting("YYSTYPE"),
        generics = generics,
        params = params,
        arguments = cx.scanner_arguments(),
        put = put,
        unused = String::from_iter(scanner.iter().map(|param| format!(" let _ = {};", param.name)));
        of_trait => allow(out, cx, &scanner, &public(cx)),
        of_impl => allow(out, cx, &scanner, "private_bounds, "),
    );
}

/// Expressions, for the private module, that use each part of this interface.
pub fn uses(cx: &Context) -> Vec<String> {
    let (types, lexer) = (&cx.semantics.types, cx.any_lexer());
    let fixed = |name| cx.lasting(name).replace(INPUT, "'static");
    let (yystype, methods) = (
        fixed("super::YYSTYPE"),
        format!(
            "<{lexer} as {}>",
            if cx.has.borrows { fixed("super::Lexer") } else { "Lexer".to_owned() }
        ),
    );
    let fields = BTreeMap::from_iter(types.fields.iter().flatten().map(|it| (&it.name, it.ty)));
    let read = String::from_iter(fields.keys().map(|it| format!("it.{it}, ")));
    let slots = fields.iter().filter(|&(_, &ty)| !types.has_default(ty));
    let mut uses = Vec::from_iter(
        slots.map(|(name, _)| format!("super::YYSTYPE::{}", vocabulary::filler(name))),
    );
    let hidden = ["yy_holding", "yy_put", "yy_release", "yy_offsets"].into_iter();
    uses.extend(hidden.skip(usize::from(takes_impl(cx))).map(|name| format!("{methods}::{name}")));
    uses.extend(end_alias(cx).map(|name| format!("Token::{name}")));
    uses.extend((!fields.is_empty()).then(|| format!("|it: {yystype}| ({})", read.trim_end())));
    uses
}
