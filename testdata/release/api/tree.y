%code top { use std::fmt::Write; }
%code requires {
#[derive(Debug, Default, Clone, PartialEq)]
pub struct Name(pub String);
}
%define parse.error verbose
%define api.token.prefix {T_}
%parse-param { src: &'src str } { errors: &mut Vec<SyntaxError> }
%lex-param { seen: &mut usize }
%token <Name> NAME "name"
%token <f64> NUM 300
%token LE "<=" END 0
%nterm <Vec<String>> list
%type <String> item e
%type <&'src str> slice
%nonassoc "<="
%left '+' '-'
%right '^'
%precedence NEG
%start list
%initial-action { @$.last_line = 1; }
%%
item : e ';'
     | '{' <usize>{ $$ = @1.start; } list '}'  { $$ = format!("{}{:?}", $2, $3); }
     | '?' slice[a.b]                          { $$ = $[a.b].to_owned(); write!($$, "@{}", @[a.b]).unwrap(); }
     | '#' { yyclearin; yychar = Token::T_LE; } "<=" { $$ = format!("{} {} {}", yytext, yyleng, yylineno); }
     | '~'                                     { YYNOMEM; }
     | error ';'                               { $$ = format!("error {yynerrs}"); yyerrok; }
list : %empty | list item { $1.push($2); }
slice: NAME { $$ = &src[@1.start..@1.end]; } ;
e    : NUM                    { $$ = $1.to_string(); }
     | "name"                 { $$ = $1.0; }
     | e[l] '+' e[r]          { $$ = format!("({}+{})", $l, $r); }
     | e '-' e                { $$ = format!("({}-{})", $1, $3); }
     | e '^' e                { $$ = format!("({}^{})", $1, $3); }
     | e "<=" e               { $$ = format!("({}<={})", $1, $3); }
     | '-' e %prec NEG        { $$ = format!("(-{})", $2); }
     ;
%%
fn yyerror(error: &SyntaxError, _src: &str, errors: &mut Vec<SyntaxError>) {
    errors.push(error.clone());
}
