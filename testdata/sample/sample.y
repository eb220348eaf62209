/* The sample language: Micro with conditions, loops, blocks and more operators.
   The program prints the syntax tree of its input, or else every mistake in it. */
%{
#[derive(Debug)]
pub enum Statement {
    Assign(String, Expr),
    Read(Vec<String>),
    Write(Vec<Expr>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    While(Expr, Box<Statement>),
    Block(Vec<Statement>),
    /// Stands for the text that was skipped after a mistake.
    Mistake,
}

#[derive(Debug)]
pub enum Expr {
    Number(i64),
    Variable(String),
    Negate(Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
}
%}

%union { number: i64, name: String }
%param { mistakes: &mut usize }
%define parse.error detailed

%token BEGIN "begin" END "end" READ "read" WRITE "write"
%token IF "if" THEN "then" ELSE "else" WHILE "while" DO "do"
%token ASSIGN ":=" NE "<>" LE "<=" GE ">="
%token <number> NUMBER "number"
%token <name> NAME "name"

%type <Statement> program block statement
%type <Vec<Statement>> statements
%type <Vec<String>> names
%type <Vec<Expr>> exprs
%type <Expr> expr

/* An else goes to the nearest if. */
%precedence BELOW_ELSE
%precedence ELSE

%nonassoc '=' NE '<' LE '>' GE
%left '+' '-'
%left '*' '/'
%precedence NEGATE
%right '^'

%%

program    : block
           ;

block      : BEGIN statements END                      { $$ = Statement::Block($2); }
           ;

statements : statement                                 { $$ = vec![$1]; }
           | statements statement                      { $1.push($2); }
           ;

statement  : NAME ASSIGN expr semicolon                { $$ = Statement::Assign($1, $3); }
           | READ '(' names ')' semicolon              { $$ = Statement::Read($3); }
           | WRITE '(' exprs ')' semicolon             { $$ = Statement::Write($3); }
           | IF expr THEN statement %prec BELOW_ELSE   { $$ = Statement::If($2, Box::new($4), None); }
           | IF expr THEN statement[yes] ELSE statement[no]
                                                       { $$ = Statement::If($2, Box::new($yes), Some(Box::new($no))); }
           | WHILE expr DO statement                   { $$ = Statement::While($2, Box::new($4)); }
           | block
           | block ';'
           | skipped %prec BELOW_ELSE                  { $$ = Statement::Mistake; }
           | skipped ELSE statement                    { $$ = Statement::Mistake; }
           ;

names      : NAME                                      { $$ = vec![$1]; }
           | names ',' NAME                            { $1.push($3); }
           ;

exprs      : expr                                      { $$ = vec![$1]; }
           | exprs ',' expr                            { $1.push($3); }
           ;

expr       : NUMBER                                    { $$ = Expr::Number($1); }
           | NAME                                      { $$ = Expr::Variable($1); }
           | '(' expr ')'                              { $$ = $2; }
           | '-' expr %prec NEGATE                     { $$ = Expr::Negate(Box::new($2)); }
           | expr '^' expr                             { $$ = binary($1, "^", $3); }
           | expr '*' expr                             { $$ = binary($1, "*", $3); }
           | expr '/' expr                             { $$ = binary($1, "/", $3); }
           | expr '+' expr                             { $$ = binary($1, "+", $3); }
           | expr '-' expr                             { $$ = binary($1, "-", $3); }
           | expr '=' expr                             { $$ = binary($1, "=", $3); }
           | expr NE expr                              { $$ = binary($1, "<>", $3); }
           | expr '<' expr                             { $$ = binary($1, "<", $3); }
           | expr LE expr                              { $$ = binary($1, "<=", $3); }
           | expr '>' expr                             { $$ = binary($1, ">", $3); }
           | expr GE expr                              { $$ = binary($1, ">=", $3); }
           ;

/* A missing semicolon is reported, and then taken as read. */
semicolon  : ';'
           | error
           ;

/* After any other mistake, skip to the end of the statement or to the start of its body. */
skipped    : error ';'                                 { yyerrok; }
           | error THEN { yyerrok; } statement
           | error DO { yyerrok; } statement
           | error block
           | error block ';'
           ;

%%

mod lex_yy;

fn binary(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

fn print_node(label: &str, depth: usize) {
    println!("{}{label}", "  ".repeat(depth));
}

impl Statement {
    fn print(&self, depth: usize) {
        match self {
            Statement::Assign(name, value) => {
                print_node(&format!("assign {name}"), depth);
                value.print(depth + 1);
            }
            Statement::Read(names) => print_node(&format!("read {}", names.join(", ")), depth),
            Statement::Write(values) => {
                print_node("write", depth);
                values.iter().for_each(|value| value.print(depth + 1));
            }
            Statement::If(condition, yes, no) => {
                print_node("if", depth);
                condition.print(depth + 1);
                print_node("then", depth + 1);
                yes.print(depth + 2);
                if let Some(no) = no {
                    print_node("else", depth + 1);
                    no.print(depth + 2);
                }
            }
            Statement::While(condition, body) => {
                print_node("while", depth);
                condition.print(depth + 1);
                body.print(depth + 1);
            }
            Statement::Block(statements) => {
                print_node("block", depth);
                statements.iter().for_each(|statement| statement.print(depth + 1));
            }
            Statement::Mistake => print_node("mistake", depth),
        }
    }
}

impl Expr {
    fn print(&self, depth: usize) {
        match self {
            Expr::Number(value) => print_node(&value.to_string(), depth),
            Expr::Variable(name) => print_node(name, depth),
            Expr::Negate(operand) => {
                print_node("negate", depth);
                operand.print(depth + 1);
            }
            Expr::Binary(left, operator, right) => {
                print_node(operator, depth);
                left.print(depth + 1);
                right.print(depth + 1);
            }
        }
    }
}

fn yyerror(error: &SyntaxError, mistakes: &mut usize) {
    eprintln!("line {}, column {}: {error}", error.line, error.column);
    *mistakes += 1;
}

fn main() {
    let mut mistakes = 0;
    match yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut mistakes) {
        Ok(program) if mistakes == 0 => program.print(0),
        _ => std::process::exit(1),
    }
}
