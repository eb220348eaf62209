%option main nodefault
%%
[12]  ECHO;
