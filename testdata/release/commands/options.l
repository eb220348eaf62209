%option caseless case-insensitive caseful case-sensitive default line warn yylineno yywrap noyywrap
%option reject yymore posix posix-compat noposix 7bit 8bit align ecs meta-ecs fast full
%option batch interactive always-interactive never-interactive read bufsize=1 array pointer yylmax=1
%option reentrant bison-bridge bison-locations stack stdinit header-file="s.h" unistd nounistd
%option ansi-definitions ansi-prototypes rewrite backup perf-report trace hex noinput nounput
%option noyy_push_state noyy_pop_state noyy_top_state noyy_scan_buffer noyy_scan_bytes noyy_scan_string
%option noyyalloc noyyrealloc noyyfree noyyget_text noyyset_lineno code="direct"
%array
%pointer
%e 2000
%p 5000
LETTER [a-z]  /* a comment */
%%
// a comment
{LETTER}{-}[aeiou]  return 1;
    [0-9]           return 2;
