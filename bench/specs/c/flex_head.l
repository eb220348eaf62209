%option 8bit never-interactive noinput nounput noyywrap read
%top{
#define YY_BUF_SIZE (128 * 1024)
#define YY_READ_BUF_SIZE (64 * 1024)
#define TEXT yytext
#define LENGTH yyleng
#define LAST_LENGTH yyleng
}
