%option noyywrap
%{
#include <ctype.h>
#include <string.h>
void reverse(char *s)
{
    char *e = s + strlen(s) - 1, t;
    while (s < e) { t = *s; *s++ = *e; *e-- = t; }
}
char *trimmed(char *s)
{
    while (isspace(*s)) s++;
    return s;
}
int palindrome(const char s[])
{
    int i, j;
    for (i = 0, j = strlen(s) - 1; i < j; i++, j--)
        if (s[i] != s[j]) return 0;
    return 1;
}
void setting(char *text)
{
    char key[20], small[6], *equals = strchr(text, '='), *part, *rest;
    int length = 0;
    if (equals == NULL) { printf("no value in '%s'\n", text); return; }
    strncpy(key, text, equals - text);
    key[equals - text] = '\0';
    snprintf(small, sizeof small, "%s!%d", key, 42);
    printf("%s %s %d %d %d\n", key, small, palindrome(key), strncmp(key, "le", 2) == 0, strcasecmp(key, "PATH") == 0);
    printf("%ld", strtol(equals + 1, &rest, 10));
    printf(" then '%s' %s\n", rest, strstr(text, "bin") ? "bin" : "no bin");
    for (part = strtok(equals + 1, ":,"); part; part = strtok(NULL, ":,")) {
        char copy[40];
        strcpy(copy, trimmed(part));
        reverse(copy);
        length += printf("[%s]", copy);
    }
    printf(" %d\n", length);
}
%}
%%
.+  setting(yytext);
\n
