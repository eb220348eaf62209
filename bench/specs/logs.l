D       [0-9]
OCTET   {D}{1,3}
HEX     [0-9a-f]

%%

{D}{4}-{D}{2}-{D}{2}T{D}{2}:{D}{2}:{D}{2}Z           return MOMENT;
{D}{4}-{D}{2}-{D}{2}                                 return DATE;
{OCTET}("."{OCTET}){3}(:{D}+)?                       return ADDRESS;
{D}+("."{D}+)?(ms|s|KB)                              return AMOUNT;
{D}+("."{D}+)?                                       return NUMBER;
{HEX}{8}-{HEX}{4}-{HEX}{12}                          return REQUEST;
INFO|WARN|ERROR|DEBUG                                return LEVEL;
[a-z]+=                                              return KEY;
[a-z.]+@[a-z]+("."[a-z]+)+                           return MAIL;
("/"[a-z0-9._-]+)+                                   return PATH;
\"[^"\n]*\"                                          return QUOTED;
[A-Za-z_][A-Za-z0-9_]*                               return WORD;
[ \t]+                                               ;
.|\n                                                 return yytext[0];
