//! Writes the ways in which a scanner is called: its entry points, `Lexer`, and `main`.
//!
//! All of this stands among the spec's own items, since the parameters' types are named there. So
//! it spells `std` out in full, and each of its own variables starts with `yy`.

use shared::output::{Template, Writer};
use shared::paste;
use syntax::code::Signature;

use super::Scanner;
use crate::runtime::Features;

const ENTRY_POINTS: Template<Features> = Template::new(
    "
    /// Scans `yy_reader` in constant memory. It needs no buffering of its own.
    pub fn new<R: ::std::io::Read + 'yy>(yy_reader: R) -> Self {
        Self::yy_new(yy_scanner::Input::of_reader(yy_reader), #conditions)
    }

    /// Scans `yy_bytes` without copying them.
    pub fn from_bytes(yy_bytes: &'yy [u8]) -> Self {
        Self::yy_new(yy_scanner::Input::of_slice(yy_bytes), #conditions)
    }

    /// The next token. As in flex, an I/O error ends the program with status 2.
    #[inline]
    pub fn yylex#declared -> #token {
        self.try_yylex(#arguments).unwrap_or_else(|yy_error| yy_scanner::fatal(&yy_error))
    }

    /// The next token, or what stopped the scanner.
    #[inline]
    pub fn try_yylex#declared -> ::std::io::Result<#token> {
        let yy_found = #this.yy_scan(&mut ::std::option::Option::None, #arguments); // if symbols
        let yy_found = #this.yy_scan(#arguments); // if !symbols
        self.yy_check(yy_found, Token::YYUNDEF) // if grammar
        self.yy_check(yy_found, 0) // if !grammar
    }

    /// The next token with its value, text and span; `None` at the end.
    pub fn next_token#generics(&mut self#params) -> ::std::option::Option<::std::io::Result<#lexeme>> {
        // if grammar
        let mut yy_value = ::std::default::Default::default();
        let yylval = &mut yy_value;
        let yy_found = self.try_yylex(#arguments);
        self.yy_lexeme(yy_found, Token::YYEOF, yy_value)
        // else
        let yy_found = self.try_yylex(#arguments);
        self.yy_lexeme(yy_found, 0, ())
        // end
    }
    // if !params

    /// The tokens up to the end of the input.
    pub fn tokens(&mut self)
    -> impl ::std::iter::Iterator<Item = ::std::io::Result<#lexeme>> + use<'_, 'yy> {
        ::std::iter::from_fn(move || self.next_token())
    }
    // end",
);

const PREFIXED: Template<()> = Template::new(
    "
    /// `yylex`
    pub fn #name#declared -> #token {
        self.yylex(#arguments)
    }",
);

const LEXER: Template<Features> = Template::new(
    "
    /// Lets the parser take a scanner, or borrow one.
    macro_rules! yy_lexer {
        ($scanner:ty) => {
            #lints
            impl Lexer for $scanner {
                #[inline(always)]
                fn yylex#declared -> Token {
                    #this.yy_scan(&mut ::std::option::Option::None, #arguments) // if symbols
                    #this.yy_scan(#arguments) // if !symbols
                }
                // if symbols || holds
                #[inline(always)]
                fn yy_symbol#declared -> usize { // if !holds
                fn yy_holding#declared -> usize { // if holds
                    // if symbols
                    let mut yy_symbol = ::std::option::Option::None;
                    let yy_found = self.yy_scan(&mut yy_symbol, #arguments);
                    yy_symbol.unwrap_or_else(|| yy_found.yy_symbol())
                    // else
                    self.yy_scan(#arguments).yy_symbol()
                    // end
                }
                // end
                // if puts
                #[inline]
                fn yy_put(&self, yy_text: ::std::fmt::Arguments<'_>, yy_ends_line: bool) {
                    Scanner::yy_put(self, yy_text, yy_ends_line);
                }
                // end
                // if holds
                #[inline]
                fn yy_release(&self) { Scanner::yy_release(self) }
                // end
                #[inline]
                fn text(&self) -> &[u8] { Scanner::yytext(self).as_bytes() }
                fn lineno(&self) -> usize { Scanner::yylineno(self) }
                #[inline]
                fn location(&self) -> YYLTYPE { Scanner::yylloc(self) }
                // if !yylloc
                #[inline]
                fn yy_offsets(&self) -> YYLTYPE {
                    let yy_span = Scanner::span(self);
                    YYLTYPE { start: yy_span.start, end: yy_span.end, ..YYLTYPE::START }
                }
                // end
                fn take_error(&mut self) -> ::std::option::Option<::std::io::Error> { Scanner::take_error(self) }
            }
        };
    }
    yy_lexer!(Scanner<'_>);
    yy_lexer!(&mut Scanner<'_>);",
);

/// Parameters start as their defaults.
const MAIN: Template<Features> = Template::new(
    "
    fn main() {
        let mut yyscanner = Scanner::new(::std::io::stdin());
        let yylval = &mut ::std::default::Default::default(); // if grammar
        #defaults
        while yyscanner.yylex(#arguments) != #end {}
    }",
);

/// The scanner, for a call after which the user's code runs.
fn this(features: &Features) -> &'static str {
    if features.holds { "yy_scanner::Returning(self).0" } else { "self" }
}

/// The signature of `yylex`, in the pieces that templates need.
pub struct Interface<'a> {
    scanner: &'a Scanner<'a>,
    signature: Signature,
    /// From after the function's name to before its `->`.
    declared: String,
    /// With `yylval`, where there is one.
    arguments: String,
}

impl<'a> Interface<'a> {
    pub fn of(scanner: &'a Scanner<'a>) -> Interface<'a> {
        let signature = Signature::of(scanner.sources, scanner.params);
        let yylval = if scanner.grammar.is_some() { ", yylval: &mut YYSTYPE" } else { "" };
        let declared = format!("{}(&mut self{yylval}{})", signature.generics, signature.params);
        let names = scanner.params.iter().map(|param| param.name.as_str());
        let arguments: Vec<&str> =
            scanner.grammar.map(|_| "yylval").into_iter().chain(names).collect();
        Interface { scanner, signature, declared, arguments: arguments.join(", ") }
    }

    /// The public methods that call the rules, within an `impl<'yy> Scanner<'yy>`.
    pub fn entry_points(&self, out: &mut Writer, features: &Features) {
        let Interface { scanner, signature, declared, arguments } = self;
        let token = scanner.token_type();
        let value = if features.grammar { "YYSTYPE" } else { "()" };
        paste!(
            out,
            ENTRY_POINTS,
            features,
            this = this(features),
            conditions = scanner.spec.conditions.len(),
            declared = declared,
            generics = signature.generics,
            params = signature.params,
            arguments = arguments,
            token = token,
            lexeme = format!("YYLexeme<{token}, {value}>"),
        );
        if let Some(name) = self.prefixed() {
            out.blank();
            if name.contains(char::is_uppercase) || name.contains("__") {
                out.allow("non_snake_case");
            }
            paste!(
                out,
                PREFIXED,
                &(),
                name = name,
                declared = declared,
                token = token,
                arguments = arguments
            );
        }
    }

    /// The name that `%option prefix` adds beside `yylex`.
    fn prefixed(&self) -> Option<String> {
        let prefix = self.scanner.spec.options.prefix.as_deref();
        prefix.filter(|&prefix| prefix != "yy").map(|prefix| format!("{prefix}lex"))
    }

    /// Whether a parameter has an `impl` type, so that the entry points cannot be named alone.
    pub fn is_generic(&self) -> bool {
        let is_impl = |ty| syntax::code::Snippet::rust(self.scanner.sources, ty).mentions("impl");
        self.scanner.params.iter().any(|param| is_impl(param.ty))
    }

    /// The functions from which all that is written here is reached.
    pub fn roots(&self) -> Vec<String> {
        let last = if self.scanner.params.is_empty() { "tokens" } else { "next_token" };
        let callers = ["yylex".to_owned(), last.to_owned()].into_iter().chain(self.prefixed());
        let methods = ["new::<::std::io::Empty>".to_owned(), "from_bytes".to_owned()];
        let methods = methods.into_iter().chain(callers.filter(|_| !self.is_generic()));
        let main = self.has_main().then(|| "main".to_owned());
        methods.map(|name| format!("Scanner::{name}")).chain(main).collect()
    }

    pub fn lexer(&self, out: &mut Writer, features: &Features) {
        if features.grammar {
            out.blank();
            paste!(out, LEXER, features, this = this(features), declared = self.declared, arguments = self.arguments;
                lints => out.allow(&super::lints(features.params.then_some("unused_parens"))),
            );
        }
    }

    fn has_main(&self) -> bool {
        self.scanner.spec.options.main && !self.scanner.defines("main")
    }

    pub fn main(&self, out: &mut Writer, features: &Features) {
        if !self.has_main() {
            return;
        }
        let Scanner { sources, params, .. } = *self.scanner;
        out.blank();
        if features.grammar || features.params {
            out.allow("clippy::default_trait_access");
        }
        paste!(out, MAIN, features, arguments = self.arguments, end = self.scanner.end_token();
            defaults => for param in params {
                let borrow = if sources[param.ty].starts_with('&') { "&mut " } else { "" };
                let default = format!("let {} = {borrow}::std::default::Default::default();", param.name);
                out.line_for(param.ty, &default);
            },
        );
    }
}
