%token ID NUM IF ELSE WHILE
%right '='
%left '<'
%left '+'
%expect 0
%%
stmts : | stmts stmt ;
stmt : ID { push(); } '=' e ';' { assign(); }
     | WHILE { $$ = label(); printf("L%d:\n", $$); } '(' e ')' { $$ = test(); } '{' stmts '}'
           { printf("goto L%d\nL%d:\n", $2, $6); }
     | IF '(' e ')' { $$ = test(); } '{' stmts '}' ELSE { printf("goto L%d\nL%d:\n", $$ = label(), $5); } '{' stmts '}'
           { printf("L%d:\n", $10); }
     ;
e : e '+' { push(); } e { operate(); } | e '<' { push(); } e { operate(); } | ID { push(); } | NUM { push(); } ;
%%
#include "lex.yy.c"
char stack[100][10];
int top = -1;
char digit[2] = "0";
char temp[10] = "t";

push() { strcpy(stack[++top], yytext); }
label() { static int last; return ++last; }
test() { int l = label(); printf("if not %s goto L%d\n", stack[top--], l); return l; }
assign() { printf("%s = %s\n", stack[top - 1], stack[top]); top -= 2; }
operate()
{
    strcpy(temp, "t");
    strcat(temp, digit);
    printf("%s = %s %s %s\n", temp, stack[top - 2], stack[top - 1], stack[top]);
    top -= 2;
    strcpy(stack[top], temp);
    digit[0]++;
}
yyerror(char *s) { printf("%s near %s\n", s, yytext); }
main() { return yyparse(); }
