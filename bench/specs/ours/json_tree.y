%union { number: f64, string: Box<[u8]> }

%token NIL TRUE FALSE
%token <number> NUMBER
%token <string> STRING
%type <Json> value
%type <Vec<Json>> elements
%type <Vec<Member>> members

%%

value    : NIL                           { $$ = Json::Null; }
         | TRUE                          { $$ = Json::Bool(true); }
         | FALSE                         { $$ = Json::Bool(false); }
         | NUMBER                        { $$ = Json::Number($1); }
         | STRING                        { $$ = Json::String($1); }
         | '[' ']'                       { $$ = Json::Array(Box::new([])); }
         | '[' elements ']'              { $$ = Json::Array($2.into()); }
         | '{' '}'                       { $$ = Json::Object(Box::new([])); }
         | '{' members '}'               { $$ = Json::Object($2.into()); }
         ;

elements : value                         { $$ = pushed(Vec::new(), $1); }
         | elements ',' value            { $$ = pushed($1, $3); }
         ;

members  : STRING ':' value              { $$ = pushed(Vec::new(), ($1, $3)); }
         | members ',' STRING ':' value  { $$ = pushed($1, ($3, $5)); }
         ;

%%

mod answers;
mod lex_yy;

use answers::{Json, Member, pushed};

fn main() {
    yyparse(lex_yy::Scanner::new(std::io::stdin())).unwrap().report();
}
