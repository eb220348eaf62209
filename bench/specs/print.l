%%

"if"|"else"|"while"|"return"|"int"|"void"|"char"|"struct"   PRINT(keyword)
[A-Za-z_][A-Za-z0-9_]*                                      PRINT(name)
[0-9][0-9A-Za-z.]*                                          PRINT(number)
\"([^"\\\n]|\\.)*\"                                         PRINT(string)
[ \t\r\n]+                                                  ;
.                                                           PRINT(mark)
