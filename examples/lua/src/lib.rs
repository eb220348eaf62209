//! A parser for Lua 5.4. The grammar is in `lua.y`, and the tokens are in `lua.l`.

pub mod ast;
mod check;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/lua/y_tab.rs"));
}

use parser::{ParseError, SyntaxError, lex_yy::Scanner};

/// A mistake, and the bytes that it is about.
pub type Error = ast::Spanned<String>;

/// The tree of a file, or all of its errors.
pub fn chunk(text: &str) -> Result<ast::Block<'_>, Vec<Error>> {
    let block = parse(|errors| parser::yyparse_block(Scanner::from_text(text), errors))?;
    let errors = check::chunk(&block);
    if errors.is_empty() { Ok(block) } else { Err(errors) }
}

/// The tree of one expression, or its syntax errors.
pub fn expression(text: &str) -> Result<ast::Expr<'_>, Vec<Error>> {
    parse(|errors| parser::yyparse_exp(Scanner::from_text(text), errors))
}

fn parse<T>(
    start: impl FnOnce(&mut Vec<SyntaxError>) -> Result<T, ParseError>,
) -> Result<T, Vec<Error>> {
    let mut errors = Vec::new();
    // `yyerror` has been told of any failure. A tree that had to be repaired is not handed out.
    match start(&mut errors) {
        Ok(tree) if errors.is_empty() => Ok(tree),
        _ => {
            errors.sort_by_key(|error| error.span.start);
            Err(errors.into_iter().map(|error| ast::at(error.span, error.message)).collect())
        }
    }
}
