/* Micro as a recursive-descent parser, which prints code for a stack machine. The rules are those
   of ../micro/micro.y. With `-D parse.method=lr` this file gives an LALR(1) parser that does the same. */
%define parse.method descent
%define parse.error detailed

%union { text: String, operation: &'static str, count: usize }

%token BEGIN "begin" END "end" READ "read" WRITE "write"
%token <text> ID INTLIT
%token ASSIGN ":="
%type <operation> add_op
%type <count> expr_list expr_tail

%%

program        : BEGIN statement_list END      { println!("halt"); }
               ;
statement_list : statement statement_tail
               ;
statement_tail : statement statement_tail
               | %empty
               ;
statement      : ID ASSIGN expression ';'      { println!("store {}", $1); }
               | READ '(' id_list ')' ';'
               | WRITE '(' expr_list ')' ';'   { println!("write {}", $3); }
               ;
id_list        : ID { println!("read {}", $1); } id_tail
               ;
id_tail        : ',' ID { println!("read {}", $2); } id_tail
               | %empty
               ;

/* The number of expressions so far is handed down: `$<count>0` is the value just before the tail. */
expr_list      : expression <count>{ $$ = 1; } expr_tail  { $$ = $3; }
               ;
expr_tail      : ',' expression <count>{ $$ = $<count>0 + 1; } expr_tail  { $$ = $4; }
               | %empty                        { $$ = $<count>0; }
               ;

/* An operator is printed before the tail is parsed, so `a - b - c` groups to the left. */
expression     : primary primary_tail
               ;
primary_tail   : add_op primary { println!("{}", $1); } primary_tail
               | %empty
               ;
primary        : '(' expression ')'
               | ID                            { println!("load {}", $1); }
               | INTLIT                        { println!("push {}", $1); }
               ;
add_op         : '+'                           { $$ = "add"; }
               | '-'                           { $$ = "subtract"; }
               ;

%%

mod lex_yy;

fn main() {
    if yyparse(lex_yy::Scanner::new(std::io::stdin())).is_err() {
        std::process::exit(1);
    }
}
