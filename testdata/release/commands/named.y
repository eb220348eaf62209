%output "named.rs"
%verbose
%name-prefix = "p"
%no_lines
%debug
%error-verbose
%%
s : 'x' { $$ = 1; } ;
