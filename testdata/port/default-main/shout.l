	#include <ctype.h>
	int depth = 0;
%x NOTE
%%
"(*"          { depth = 1; BEGIN NOTE; }
<NOTE>"(*"    depth++;
<NOTE>"*)"    if (--depth == 0) BEGIN 0;
<NOTE>.|\n    ;
<NOTE><<EOF>> { printf("open comment, %d deep\n", depth); exit(3); }
[a-z]+        { int i; for (i = 0; i < yyleng; i++) putchar(i ? yytext[i] : toupper(yytext[i])); }
[0-9]+        { printf("%#x/%05o/%+d", atoi(yytext), atoi(yytext), -atoi(yytext)); return 1; }
[^ -~\n]      printf("<%d %c>", yytext[0], yytext[0]);
