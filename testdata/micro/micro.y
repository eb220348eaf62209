/* Micro, the classroom language, rule for rule as the textbooks give it. The grammar is LL(1), so
   its lists recur on the right. The program says whether its input is Micro. */
%define parse.error detailed

%token BEGIN "begin" END "end" READ "read" WRITE "write"
%token ID INTLIT
%token ASSIGN ":="

%%

program        : BEGIN statement_list END
               ;
statement_list : statement statement_tail
               ;
statement_tail : statement statement_tail
               | %empty
               ;
statement      : ID ASSIGN expression ';'
               | READ '(' id_list ')' ';'
               | WRITE '(' expr_list ')' ';'
               ;
id_list        : ID id_tail
               ;
id_tail        : ',' ID id_tail
               | %empty
               ;
expr_list      : expression expr_tail
               ;
expr_tail      : ',' expression expr_tail
               | %empty
               ;
expression     : primary primary_tail
               ;
primary_tail   : add_op primary primary_tail
               | %empty
               ;
primary        : '(' expression ')'
               | ID
               | INTLIT
               ;
add_op         : '+'
               | '-'
               ;

%%

mod lex_yy;

fn main() {
    match yyparse(lex_yy::Scanner::new(std::io::stdin())) {
        Ok(_) => println!("accepted"),
        Err(_) => std::process::exit(1),
    }
}
