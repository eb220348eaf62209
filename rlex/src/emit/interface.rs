//! Writes the ways in which a scanner is called: its entry points, `Lexer`, and `main`.
//!
//! All of this stands among the spec's own items, since the parameters' types are named there. So
//! it spells `std` out in full, and each of its own variables starts with `yy`.

use shared::output::{Template, Writer};
use shared::paste;
use syntax::code::{INPUT, Signature};

use super::Scanner;
use crate::runtime::Features;

const CONSTRUCTORS: Template<Features> = Template::new(
    "
    // if streams
    /// Scans `yy_reader` in constant memory. It needs no buffering of its own.
    pub fn new<R: ::std::io::Read + #lifetime>(yy_reader: R) -> Self {
        Self::yy_new(yy_scanner::Input::of_reader(yy_reader), #conditions)
    }

    // end
    // if !strings
    /// Scans `yy_bytes` without copying them.
    pub fn from_bytes(yy_bytes: &#lifetime [u8]) -> Self {
        Self::yy_new(yy_scanner::Input::of_slice(yy_bytes), #conditions)
    }
    // end",
);

const FROM_TEXT: Template<Features> = Template::new(
    "
    /// Scans `yy_text` without copying it. All spans lie on the boundaries of characters.
    pub fn from_text(yy_text: &#lifetime str) -> Self {
        Self::yy_new(yy_scanner::Input::of_text(yy_text), #conditions)
    }
    // if push

    /// Scans what `feed` is given, and never blocks.
    pub fn from_chunks() -> Self {
        Self::yy_new(yy_scanner::Input::of_chunks(), #conditions)
    }
    // end",
);

const ENTRY_POINTS: Template<Features> = Template::new(
    "
    /// The next token. As in flex, an error ends the program with status 2. // if !nostd
    /// The next token. It panics on an error. // if nostd
    #[inline]
    pub fn yylex#declared -> #token {
        self.try_yylex(#arguments).unwrap_or_else(|yy_error| yy_scanner::fatal(&yy_error))
    }

    /// The next token, or what stopped the scanner.
    #[inline]
    pub fn try_yylex#declared -> ::std::result::Result<#token, #failure> {
        let yy_found = #this.yy_scan(&mut ::std::option::Option::None, #arguments); // if symbols
        let yy_found = #this.yy_scan(#arguments); // if !symbols
        self.yy_check(yy_found, Token::YYUNDEF) // if grammar
        self.yy_check(yy_found, 0) // if !grammar
    }

    /// The next token with its value, text and span; `None` at the end.
    pub fn next_token#generics(&mut self#params) -> ::std::option::Option<::std::result::Result<#lexeme, #failure>> {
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
    -> impl ::std::iter::Iterator<Item = ::std::result::Result<#lexeme, #failure>> + use<#captures> {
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
            impl#generics #lexer for $scanner {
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
                fn text(&self) -> &[u8] { Scanner::yy_spanned(self) }
                fn lineno(&self) -> usize { Scanner::yylineno(self) }
                #[inline]
                fn location(&self) -> YYLTYPE { Scanner::yylloc(self) }
                #[inline]
                fn yy_offsets(&self) -> YYLTYPE {
                    if self.yy_is_located { return self.yy_location } // if yylloc
                    let yy_span = Scanner::span(self);
                    YYLTYPE { start: yy_span.start, end: yy_span.end, ..YYLTYPE::START }
                }
                // if typed
                fn take_failure(&mut self) -> ::std::option::Option<ParseError> {
                    Scanner::take_error(self)
                        .or_else(|| Scanner::is_waiting(self).then(|| ParseError::Pending)) // if push
                }
                // else
                fn take_error(&mut self) -> ::std::option::Option<::std::io::Error> { Scanner::take_error(self) }
                fn take_failure(&mut self) -> ::std::option::Option<ParseError> {
                    Lexer::take_error(self).map(|yy_error| self.yy_for_parser(yy_error))
                        .or_else(|| Scanner::is_waiting(self).then(|| ParseError::Pending)) // if push
                }
                // end
            }
        };
    }
    yy_lexer!(#scanner);
    yy_lexer!(&mut #scanner);",
);

/// Parameters start as their defaults.
const MAIN: Template<Features> = Template::new(
    "
    fn main() {
        // if streams
        let mut yyscanner = Scanner::new(::std::io::stdin());
        // else
        let yy_text = ::std::io::read_to_string(::std::io::stdin());
        let yy_text = yy_text.unwrap_or_else(|yy_error| yy_scanner::fatal(&yy_error.into()));
        let mut yyscanner = Scanner::from_text(&yy_text);
        // end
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
        let signature =
            Signature::within(scanner.sources, scanner.params, scanner.features.borrows);
        let yylval = scanner
            .grammar
            .map_or(String::new(), |_| format!(", yylval: &mut {}", scanner.lasting("YYSTYPE")));
        let declared = format!("{}(&mut self{yylval}{})", signature.generics, signature.params);
        let names = scanner.params.iter().map(|param| param.name.as_str());
        let arguments: Vec<&str> =
            scanner.grammar.map(|_| "yylval").into_iter().chain(names).collect();
        Interface { scanner, signature, declared, arguments: arguments.join(", ") }
    }

    /// The generics and the type of an `impl` for each `Scanner` that the actions run on.
    pub fn header(&self, lifetime: &str) -> (String, String) {
        let named = Some(lifetime).filter(|&name| name != "'_");
        let stream = self.scanner.features.generic.then_some("YYStream: yy_scanner::Stream");
        let generics = Vec::from_iter(named.into_iter().chain(stream)).join(", ");
        let generics = if generics.is_empty() { generics } else { format!("<{generics}>") };
        (generics, format!("Scanner<{lifetime}{}>", stream.map_or("", |_| ", YYStream")))
    }

    pub fn constructors(&self, out: &mut Writer, features: &Features) {
        let (lifetime, conditions) = (self.scanner.lifetime(), self.scanner.spec.conditions.len());
        paste!(out, CONSTRUCTORS, features, lifetime = lifetime, conditions = conditions);
    }

    pub fn of_text(&self, out: &mut Writer) {
        let (lifetime, conditions) = (self.scanner.lifetime(), self.scanner.spec.conditions.len());
        out.blank();
        paste!(
            out,
            FROM_TEXT,
            &self.scanner.features,
            lifetime = lifetime,
            conditions = conditions
        );
    }

    /// The public methods that call the rules, within an `impl` with that header.
    pub fn entry_points(&self, out: &mut Writer, features: &Features) {
        let Interface { scanner, signature, declared, arguments } = self;
        let token = scanner.token_type();
        let value = if features.grammar { scanner.lasting("YYSTYPE") } else { "()".to_owned() };
        let stream = if features.generic { ", YYStream" } else { "" };
        paste!(
            out,
            ENTRY_POINTS,
            features,
            this = this(features),
            failure = scanner.failure(),
            captures = format!("'_, {}{stream}", scanner.lifetime()),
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
        let Features { streams, strings, push, .. } = self.scanner.features;
        let constructors = [
            (streams, "new::<::std::io::Empty>"),
            (!strings, "from_bytes"),
            (true, "from_text"),
            (push, "from_chunks"),
        ];
        let constructors =
            constructors.into_iter().filter(|it| it.0).map(|it| format!("Scanner::{}", it.1));
        let callers = callers
            .filter(|_| !self.is_generic())
            .map(|name| format!("<Scanner<'static>>::{name}"));
        let main = self.has_main().then(|| "main".to_owned());
        constructors.chain(callers).chain(main).collect()
    }

    pub fn lexer(&self, out: &mut Writer, features: &Features) {
        if features.grammar {
            out.blank();
            let (generics, scanner) = self.header(if features.borrows { INPUT } else { "'_" });
            paste!(out, LEXER, features, generics = generics, scanner = scanner, lexer = self.scanner.lasting("Lexer"),
                this = this(features), declared = self.declared, arguments = self.arguments;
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
