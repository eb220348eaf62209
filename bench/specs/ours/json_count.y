%parse-param { counts: &mut Counts }

%token NIL TRUE FALSE NUMBER STRING

%%

value    : NIL                       { counts.literals += 1; }
         | TRUE                      { counts.literals += 1; }
         | FALSE                     { counts.literals += 1; }
         | NUMBER                    { counts.numbers += 1; }
         | STRING                    { counts.strings += 1; }
         | '[' ']'                   { counts.arrays += 1; }
         | '[' elements ']'          { counts.arrays += 1; }
         | '{' '}'                   { counts.objects += 1; }
         | '{' members '}'           { counts.objects += 1; }
         ;

elements : value
         | elements ',' value
         ;

members  : STRING ':' value
         | members ',' STRING ':' value
         ;

%%

mod answers;
mod lex_yy;

use answers::Counts;

fn main() {
    let mut counts = Counts::default();
    yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut counts).unwrap();
    println!("{}", counts);
}
