%token UNUSED
%left '?'
%%
s : s '+' s | a | b | '?' ;
a : 'x' ;
b : 'x' ;
lost : 'y' ;
