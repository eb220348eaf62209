%option noyywrap
%{
#define SIZE 7
struct slot { char *name; int uses; } table[SIZE];

static unsigned hash(char *s)
{
    unsigned int h = 5381;
    unsigned c;
    while (c = *s++) h = h * 33 ^ c;
    return h;
}

struct slot *lookup(char *name)
{
    struct slot *sp = &table[hash(name) % SIZE];
    int left = SIZE;
    while (--left >= 0) {
        if (sp->name && !strcmp(sp->name, name)) return sp;
        if (!sp->name) { sp->name = strdup(name); return sp; }
        if (++sp >= table + SIZE) sp = table;
    }
    puts("the table is full");
    exit(4);
}
%}
%%
[a-z]+  { struct slot *s = lookup(yytext); s->uses++; printf("%s is in slot %ld\n", yytext, s - table); }
.|\n
%%
int main()
{
    yylex();
    for (int i = SIZE - 1; i >= 0; i--)
        if (table[i].name != NULL) printf("%d %s x%d %u\n", i, table[i].name, table[i].uses, hash(table[i].name));
    return 0;
}
