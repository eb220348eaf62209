%union { char *name; }
%token <name> ID
%%
s : ID { printf("%s\n", $1); } ;
