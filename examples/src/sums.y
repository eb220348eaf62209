/* Named sums, whose tokens come from logos: see tests/logos.rs. */
%define api.lexer iterator
%define parse.error detailed

%token <&'input str> NAME
%token <u32> NUMBER

%%

sum <(&'input str, u32)>
    : NAME '=' separated_nonempty_list('+', NUMBER)   { $$ = ($1, $3.iter().sum()); }
    ;

%%

fn yyerror(_error: &SyntaxError) {}
