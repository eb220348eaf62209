//! Two languages in one crate. `build.rs` generates a parser and a scanner for each.

use std::ops::Range;

pub mod formula {
    include!(concat!(env!("OUT_DIR"), "/formula/y_tab.rs"));
}

pub mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings/y_tab.rs"));
}

/// The value of a formula, or its first error.
pub fn evaluate(text: &str) -> Result<f64, formula::ParseError> {
    formula::yyparse(formula::lex_yy::Scanner::from_bytes(text.as_bytes()))
}

/// The tokens of a formula, each with its byte span.
pub fn tokens(text: &str) -> std::io::Result<Vec<(formula::Token, Range<usize>)>> {
    let mut scanner = formula::lex_yy::Scanner::from_bytes(text.as_bytes());
    scanner.tokens().map(|lexeme| lexeme.map(|lexeme| (lexeme.token, lexeme.span))).collect()
}

/// The settings in `text`, or all of its errors.
pub fn read_settings(text: &str) -> Result<settings::Settings, Vec<settings::SyntaxError>> {
    let mut errors = Vec::new();
    match settings::yyparse(settings::lex_yy::Scanner::from_bytes(text.as_bytes()), &mut errors) {
        Ok(settings) if errors.is_empty() => Ok(settings),
        _ => Err(errors),
    }
}
