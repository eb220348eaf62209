%file-prefix "p"
%%
s : 'x' ;
