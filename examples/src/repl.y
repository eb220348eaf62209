/* One entry of a calculator. The parser is given its tokens as the lines come in. */
%{
pub type Variables = std::collections::HashMap<String, f64>;
%}
%define api.push-pull push
%define parse.error detailed
%parse-param { variables: &mut Variables }

%token <f64> NUMBER "number"
%token <String> NAME "name"
%type <Option<f64>> entry
%type <f64> expr

%left '+' '-'
%left '*' '/'
%precedence NEGATE

%%

entry : %empty                  { $$ = None; }
      | NAME '=' expr           { variables.insert($1, $3); $$ = None; }
      | expr                    { $$ = Some($1); }
      ;

expr  : NUMBER
      | NAME                    { $$ = variables.get(&$1).copied().unwrap_or(f64::NAN); }
      | expr '+' expr           { $$ = $1 + $3; }
      | expr '-' expr           { $$ = $1 - $3; }
      | expr '*' expr           { $$ = $1 * $3; }
      | expr '/' expr           { $$ = $1 / $3; }
      | '-' expr %prec NEGATE   { $$ = -$2; }
      | '(' expr ')'            { $$ = $2; }
      ;

%%

pub mod lex_yy;

/// Without this, errors would be printed as well as returned.
fn yyerror(_error: &SyntaxError) {}
