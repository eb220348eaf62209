%start Lines
%left '+' '-'
%left '*' '/'
%%
Lines -> Total
    : %empty { Total::default() }
    | Lines Expr 'NEWLINE' { $1.add($2); $1 }
    ;

Expr -> f64
    : 'NUMBER' { parse_number($lexer.span_str($span).as_bytes()) }
    | Expr '+' Expr { $1 + $3 }
    | Expr '-' Expr { $1 - $3 }
    | Expr '*' Expr { $1 * $3 }
    | Expr '/' Expr { $1 / $3 }
    | '-' Expr %prec '*' { -$2 }
    | '(' Expr ')' { $2 }
    ;
%%
use crate::answers::{Total, parse_number};
