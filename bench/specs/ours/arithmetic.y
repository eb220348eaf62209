%union { number: f64 }
%parse-param { total: &mut Total }

%token <number> NUMBER
%type <number> expr

%left '+' '-'
%left '*' '/'
%right NEGATE

%%

lines : /* empty */
      | lines expr '\n'         { total.add($2); }
      ;

expr  : NUMBER
      | expr '+' expr           { $$ = $1 + $3; }
      | expr '-' expr           { $$ = $1 - $3; }
      | expr '*' expr           { $$ = $1 * $3; }
      | expr '/' expr           { $$ = $1 / $3; }
      | '-' expr %prec NEGATE   { $$ = -$2; }
      | '(' expr ')'            { $$ = $2; }
      ;

%%

mod answers;
mod lex_yy;

use answers::Total;

fn main() {
    let mut total = Total::default();
    yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut total).unwrap();
    println!("{}", total);
}
