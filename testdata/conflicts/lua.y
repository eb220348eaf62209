/* The syntax of Lua, where a line that starts with `(` can go on from the line before. */
%token NAME NUMBER STRING NIL FALSE TRUE DOTS FUNCTION END DO WHILE REPEAT UNTIL IF THEN ELSE ELSEIF FOR IN LOCAL RETURN BREAK GOTO COLONS
%left OR
%left AND
%left '<' '>' LE GE NE EQ
%right CONCAT
%left '+' '-'
%left '*' '/' '%'
%precedence NOT '#'
%right '^'

%%

chunk        : block
             ;
block        : stats
             | stats retstat
             ;
stats        : %empty
             | stats stat
             ;
stat         : ';'
             | varlist '=' explist
             | functioncall
             | COLONS NAME COLONS
             | BREAK
             | GOTO NAME
             | DO block END
             | WHILE exp DO block END
             | REPEAT block UNTIL exp
             | IF exp THEN block elseifs else END
             | FOR NAME '=' exp ',' exp DO block END
             | FOR NAME '=' exp ',' exp ',' exp DO block END
             | FOR namelist IN explist DO block END
             | FUNCTION funcname funcbody
             | LOCAL FUNCTION NAME funcbody
             | LOCAL namelist
             | LOCAL namelist '=' explist
             ;
elseifs      : %empty
             | elseifs ELSEIF exp THEN block
             ;
else         : %empty
             | ELSE block
             ;
retstat      : RETURN
             | RETURN ';'
             | RETURN explist
             | RETURN explist ';'
             ;
funcname     : dotted
             | dotted ':' NAME
             ;
dotted       : NAME
             | dotted '.' NAME
             ;
varlist      : var
             | varlist ',' var
             ;
var          : NAME
             | prefixexp '[' exp ']'
             | prefixexp '.' NAME
             ;
namelist     : NAME
             | namelist ',' NAME
             ;
explist      : exp
             | explist ',' exp
             ;
exp          : NIL | FALSE | TRUE | NUMBER | STRING | DOTS
             | FUNCTION funcbody
             | prefixexp | table
             | exp OR exp
             | exp AND exp
             | exp '<' exp
             | exp '>' exp
             | exp LE exp
             | exp GE exp
             | exp NE exp
             | exp EQ exp
             | exp CONCAT exp
             | exp '+' exp
             | exp '-' exp
             | exp '*' exp
             | exp '/' exp
             | exp '%' exp
             | exp '^' exp
             | NOT exp
             | '#' exp
             | '-' exp %prec NOT
             ;
prefixexp    : var | functioncall
             | '(' exp ')'
             ;
functioncall : prefixexp args
             | prefixexp ':' NAME args
             ;
args         : '(' ')'
             | '(' explist ')'
             | table | STRING
             ;
funcbody     : '(' ')' block END
             | '(' parlist ')' block END
             ;
parlist      : namelist
             | namelist ',' DOTS
             | DOTS
             ;
table        : '{' '}'
             | '{' fields '}'
             | '{' fields sep '}'
             ;
fields       : field
             | fields sep field
             ;
field        : '[' exp ']' '=' exp
             | NAME '=' exp
             | exp
             ;
sep          : ',' | ';'
             ;
