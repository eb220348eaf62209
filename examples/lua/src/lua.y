/* Lua 5.4, after section 9 of its manual. */
%{
use crate::ast::*;
%}
%define parse.recover repair
%define parse.max-depth 1000
%param { errors: &mut Vec<SyntaxError> }
%start block exp
%expect 0

%token <&'input str> NAME "name" NUMERAL "numeral" STRING "string"
%token AND "and" BREAK "break" DO "do" ELSE "else" ELSEIF "elseif" END "end" FALSE "false" FOR "for"
%token FUNCTION "function" GOTO "goto" IF "if" IN "in" LOCAL "local" NIL "nil" NOT "not" OR "or"
%token REPEAT "repeat" RETURN "return" THEN "then" TRUE "true" UNTIL "until" WHILE "while"
%token LE "<=" GE ">=" NE "~=" EQ "==" SHL "<<" SHR ">>" FLOOR "//" DOTS ".." VARARGS "..." COLONS "::"

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'
/* A bracket goes on with the call before it, even from the next line. */
%precedence '('

%rule located(X) <Spanned<X>>
    : X                                               { $$ = at(@$.span(), $X); }
    ;

%rule commas(X) <Vec<X>>
    : separated_nonempty_list(',', X)
    ;

%rule %inline prefix <Expr<'input>>
    : var | call | bracketed
    ;

%rule %inline name <Name<'input>>
    : NAME                                            { $$ = at(@$.span(), $1); }
    ;

%rule %inline binary <Binary>
    : "or"                                            { $$ = Binary::Or; }
    | "and"                                           { $$ = Binary::And; }
    | '<'                                             { $$ = Binary::Less; }
    | '>'                                             { $$ = Binary::Greater; }
    | "<="                                            { $$ = Binary::AtMost; }
    | ">="                                            { $$ = Binary::AtLeast; }
    | "~="                                            { $$ = Binary::Unequal; }
    | "=="                                            { $$ = Binary::Equal; }
    | '|'                                             { $$ = Binary::BitOr; }
    | '~'                                             { $$ = Binary::BitXor; }
    | '&'                                             { $$ = Binary::BitAnd; }
    | "<<"                                            { $$ = Binary::ShiftLeft; }
    | ">>"                                            { $$ = Binary::ShiftRight; }
    | ".."                                            { $$ = Binary::Concatenate; }
    | '+'                                             { $$ = Binary::Add; }
    | '-'                                             { $$ = Binary::Subtract; }
    | '*'                                             { $$ = Binary::Multiply; }
    | '/'                                             { $$ = Binary::Divide; }
    | "//"                                            { $$ = Binary::FloorDivide; }
    | '%'                                             { $$ = Binary::Modulo; }
    | '^'                                             { $$ = Binary::Power; }
    ;

%%

block <Block<'input>>
    : located(stat)* located(return)?                 { $1.extend($2); }
    ;

return <Stat<'input>>
    : "return" separated_list(',', exp) ';'?          { $$ = Stat::Return($2); }
    ;

stat <Stat<'input>>
    : ';'                                             { $$ = Stat::Empty; }
    | commas(var) '=' commas(exp)                     { $$ = Stat::Assign($1, $3); }
    | call %prec UNARY                                { $$ = Stat::Call($1); }
    | "::" name "::"                                  { $$ = Stat::Label($2); }
    | "break"                                         { $$ = Stat::Break; }
    | "goto" name                                     { $$ = Stat::Goto($2); }
    | body                                            { $$ = Stat::Do($1); }
    | "while" exp body                                { $$ = Stat::While($2, $3); }
    | "repeat" block "until" exp                      { $$ = Stat::Repeat($2, $4); }
    | "if" separated_nonempty_list("elseif", branch) preceded("else", block)? "end"  { $$ = Stat::If($2, $3); }
    | "for" name '=' exp ',' exp preceded(',', exp)? body
          {
              $$ = Stat::For($2, [$4, $6].into_iter().chain($7).collect(), $8);
          }
    | "for" commas(name) "in" commas(exp) body        { $$ = Stat::ForIn($2, $4, $5); }
    | "function" separated_nonempty_list('.', name) preceded(':', name)? function  { $$ = Stat::Function($2, $3, $4); }
    | "local" "function" name function                { $$ = Stat::LocalFunction($3, $4); }
    | "local" commas(local) preceded('=', commas(exp))?  { $$ = Stat::Local($2, $3.unwrap_or_default()); }
    ;

body <Block<'input>>
    : delimited("do", block, "end")
    ;

branch <(Expr<'input>, Block<'input>)>
    : exp "then" block                                { $$ = ($1, $3); }
    ;

local <(Name<'input>, Option<Name<'input>>)>
    : name delimited('<', name, '>')?                 { $$ = ($1, $2); }
    ;

function <Box<Function<'input>>>
    : '(' parameters ')' block "end"
          {
              $$ = Box::new(Function { parameters: $2.0, is_variadic: $2.1, body: $4 });
          }
    ;

parameters <(Vec<Name<'input>>, bool)>
    : "..."?                                          { $$ = (Vec::new(), $1.is_some()); }
    | separated_nonempty_list(',', name) preceded(',', "...")?  { $$ = ($1, $2.is_some()); }
    ;

exp <Expr<'input>>
    : located(literal)
    | located(argument)
    | prefix %prec UNARY
    | unary exp %prec UNARY                           { $$ = at(@$.span(), Exp::Unary($1, Box::new($2))); }
    | exp binary exp                                  { $$ = at(@$.span(), Exp::Binary($2, Box::new(($1, $3)))); }
    ;

unary <Unary>
    : '-'                                             { $$ = Unary::Minus; }
    | "not"                                           { $$ = Unary::Not; }
    | '#'                                             { $$ = Unary::Length; }
    | '~'                                             { $$ = Unary::Complement; }
    ;

literal <Exp<'input>>
    : "nil"                                           { $$ = Exp::Nil; }
    | "false"                                         { $$ = Exp::Boolean(false); }
    | "true"                                          { $$ = Exp::Boolean(true); }
    | "..."                                           { $$ = Exp::Varargs; }
    | NUMERAL                                         { $$ = Exp::Numeral($1); }
    | "function" function                             { $$ = Exp::Function($2); }
    ;

/* What can be passed without brackets. */
argument <Exp<'input>>
    : STRING                                          { $$ = Exp::String($1); }
    | '{' terminated(field, separator)* field? '}'    { $2.extend($3); $$ = Exp::Table($2); }
    ;

separator
    : ',' | ';'
    ;

field <Field<'input>>
    : exp                                             { $$ = Field::Item($1); }
    | name '=' exp                                    { $$ = Field::Named($1, $3); }
    | '[' exp ']' '=' exp                             { $$ = Field::Keyed($2, $5); }
    ;

var <Expr<'input>>
    : NAME                                            { $$ = at(@$.span(), Exp::Name($1)); }
    | prefix '[' exp ']'                              { $$ = at(@$.span(), Exp::Index(Box::new(($1, $3)))); }
    | prefix '.' name                                 { $$ = at(@$.span(), Exp::Member(Box::new(($1, $3)))); }
    ;

call <Expr<'input>>
    : prefix ioption(preceded(':', name)) arguments
          {
              $$ = at(@$.span(), Exp::Call(Box::new(Call { callee: $1, method: $2, arguments: $3 })));
          }
    ;

arguments <Vec<Expr<'input>>>
    : '(' separated_list(',', exp) ')'                { $$ = $2; }
    | located(argument)                               { $$ = vec![$1]; }
    ;

bracketed <Expr<'input>>
    : '(' exp ')'                                     { $$ = at(@$.span(), Exp::Bracketed(Box::new($2))); }
    ;

%%

pub mod lex_yy;

fn yyerror(error: &SyntaxError, errors: &mut Vec<SyntaxError>) {
    errors.push(error.clone());
}
