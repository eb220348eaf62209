%expect 1
%expect-rr 0
%%
e : e '+' e %expect 1 | 'x' ;
