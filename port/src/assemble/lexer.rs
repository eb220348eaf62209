//! The `Lexer` around a `yylex` of the program's own.

use crate::lower::Context;

/// What hands the parser the tokens of the program's own `yylex`, unless that can be passed as it is.
pub fn lexer(cx: &Context<'_>) -> Option<String> {
    cx.program.function("yylex").filter(|_| cx.project.grammar.is_some())?;
    let (param, state) = if cx.has_param() { (", state: &mut State", ", state") } else { ("", "") };
    let (fields, ty, scanner, more) = match cx.project.scanner {
        Some(_) => ("<'a, 'b>(&'a mut Scanner<'b>)", "<'_, '_>", ", self.0", OF_SCANNER),
        None if cx.has_param() => Default::default(),
        None => return None,
    };
    Some(format!(
        "/// Gives the parser the tokens of `yylex`.
struct Tokens{fields};

impl Lexer for Tokens{ty} {{
    fn yylex(&mut self, yylval: &mut YYSTYPE{param}) -> Token {{
        yylex(yylval{scanner}{state})
    }}{more}
}}"
    ))
}

const OF_SCANNER: &str = "

    fn text(&self) -> &[u8] {
        Lexer::text(&*self.0)
    }

    fn location(&self) -> YYLTYPE {
        Lexer::location(&*self.0)
    }

    fn lineno(&self) -> usize {
        Lexer::lineno(&*self.0)
    }";
