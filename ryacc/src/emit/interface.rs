//! Writes what a scanner and a caller see: `Token`, `YYSTYPE` and `Lexer`.

use std::collections::BTreeMap;

use shared::output::Writer;
use shared::{Id, emit, escape, names};
use syntax::code::Signature;
use syntax::yacc::SymbolKey;

use super::Parser;
use grammar::model::SymbolId;
use grammar::read::options::Messages;

pub fn types(out: &mut Writer, parser: &Parser) {
    out.line("\n#[allow(unused_imports)]\npub use self::yy_parser::{Location as YYLTYPE, ParseError, SyntaxError};");
    token(out, parser);
    value(out, parser);
}

fn token(out: &mut Writer, parser: &Parser) {
    let tokens = &parser.semantics.tokens;
    out.line("\n/// The tokens of the grammar, with yacc's numbers. A character token is `Token::from(b'+')`.");
    out.line("#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[repr(i32)]");
    out.line("#[allow(dead_code, missing_docs, non_camel_case_types, clippy::all, clippy::pedantic)]\npub enum Token {");
    for token in tokens {
        let is_spelt_out = token.name.as_ref() == Some(&token.variant);
        let comment = if is_spelt_out {
            String::new()
        } else {
            format!(" // {}", escape::comment(&token.key.to_string()))
        };
        emit!(out, "{} = {},{comment}", token.variant, token.number);
    }
    out.line("}");
    if let Some(name) = tokens[0].name.as_deref().filter(|&name| name != "YYEOF") {
        out.line(
            "\n#[allow(dead_code, non_upper_case_globals)]\nimpl Token {\n/// The end of input.",
        );
        emit!(out, "pub const {}: Token = Token::YYEOF;\n}}", names::identifier(name));
    }
}

/// The conversions of `Token`, for the run-time module.
pub fn token_tables(out: &mut Writer, parser: &Parser) {
    let tokens = &parser.semantics.tokens;
    let variant = |at: usize| format!("Token::{}", tokens[at].variant);
    emit!(out, "/// By symbol.\npub static TOKEN: [Token; {}] = [", tokens.len());
    out.list((0..tokens.len()).map(variant));
    emit!(out, "];\npub static NAME: [&str; {}] = [", tokens.len());
    out.list(parser.grammar.terminals().map(|token| format!("{:?}", message_name(parser, token))));
    emit!(out, "];\nstatic SPELLING: [&str; {}] = [", tokens.len());
    out.list(tokens.iter().map(|token| match token.name {
        Some(_) => format!("{:?}", token.variant.trim_start_matches("r#")),
        None => format!("{:?}", token.key.to_string()),
    }));
    out.line(
        "];\n\n#[inline(always)]\nconst fn symbol_of(token: Token) -> Symbol {\nmatch token {",
    );
    out.list((0..tokens.len()).map(|at| format!("{} => {at}", variant(at))));
    out.line("}\n}\n\n#[inline(always)]\nconst fn numbered(number: i32) -> Token {\nmatch number {\ni32::MIN..=0 => Token::YYEOF,");
    out.list((1..tokens.len()).map(|at| format!("{} => {}", tokens[at].number, variant(at))));
    out.line("_ => Token::YYUNDEF,\n}\n}\n\n#[inline(always)]\nfn of_character(character: char) -> Token {\nmatch character {");
    for (at, token) in tokens.iter().enumerate() {
        if let SymbolKey::Char(c) = token.key {
            emit!(out, "'{}' => {},", c.escape_unicode(), variant(at));
        }
    }
    out.line("'\\0'..='\\u{FF}' => of_byte(character as u8),\n_ => Token::YYUNDEF,\n}\n}");
    out.block(&shared::runtime::select(grammar::runtime::files::TOKEN, &[]));
}

/// What bison's messages call a token.
fn message_name(parser: &Parser, token: SymbolId) -> String {
    match (
        &parser.semantics.tokens[token.index()].alias,
        parser.grammar.symbols[token].name.as_str(),
    ) {
        (Some(text), _)
            if parser.options.messages == Messages::Verbose && text.contains(['\'', ',', '"']) =>
        {
            format!("{text:?}")
        }
        (Some(text), _) => text.clone(),
        (None, "$end") => "end of file".to_owned(),
        (None, "$undefined") => "invalid token".to_owned(),
        (None, name) => name.to_owned(),
    }
}

fn value(out: &mut Writer, parser: &Parser) {
    let types = &parser.semantics.types;
    out.line("\n/// The type of `yylval`.");
    out.line("#[allow(dead_code, missing_docs, non_snake_case, private_interfaces, clippy::all, clippy::pedantic)]");
    if let Some(single) = types.single {
        return out.line_for(
            types.all[single].span,
            &format!("pub type YYSTYPE = {};", types.all[single].text),
        );
    }
    out.line("#[derive(Default)]\npub struct YYSTYPE {");
    let fields: BTreeMap<&str, _> = types
        .fields
        .iter()
        .flatten()
        .map(|field| (field.name.as_str(), &types.all[field.ty]))
        .collect();
    fields
        .into_iter()
        .for_each(|(name, ty)| out.line_for(ty.span, &format!("pub {name}: {},", ty.text)));
    out.line("}");
}

pub fn lexer(out: &mut Writer, parser: &Parser) {
    let Signature { generics, params, arguments, .. } =
        Signature::of(parser.sources, &parser.semantics.params.scanner());
    emit!(
        out,
        "
        /// A source of tokens for `yyparse`. A `Scanner` is one, and so is any `FnMut(&mut YYSTYPE) -> Token`.
        #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic)]
        pub trait Lexer {{
            /// The next token, with its value in `yylval`.
            fn yylex{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> Token;
            /// The text of the last token.
            fn text(&self) -> &[u8] {{ &[] }}
            /// Where the last token lies.
            fn location(&self) -> YYLTYPE {{ ::std::default::Default::default() }}
            /// The line of what is read next.
            fn lineno(&self) -> usize {{ self.location().last_line }}
            /// Why the last token was `YYUNDEF`, if that was no fault of the input.
            fn take_error(&mut self) -> ::std::option::Option<::std::io::Error> {{ None }}
            #[doc(hidden)]
            #[inline(always)]
            fn yy_symbol{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> usize {{
                Lexer::yylex(self, yylval, {arguments}).yy_symbol()
            }}
        }}

        #[allow(private_interfaces, private_bounds, unused_parens, clippy::all, clippy::pedantic)]
        impl<F: ::std::ops::FnMut(&mut YYSTYPE) -> Token> Lexer for F {{
            #[inline(always)]
            fn yylex{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> Token {{
                let _ = ({arguments});
                self(yylval)
            }}
        }}

        #[allow(dead_code)]
        impl SyntaxError {{
            #[doc(hidden)]
            #[cold]
            pub fn yy_at<L: Lexer>(self, yylexer: &L) -> SyntaxError {{
                self.yy_placed(yylexer.location(), yylexer.text(), yylexer.lineno())
            }}
        }}"
    );
}
