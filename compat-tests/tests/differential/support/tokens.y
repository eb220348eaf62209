/* The grammar of every random scanner that has one. Its actions are Rust and C at once. */
%token K0 K1 K2 K3 LENGTH
%%
all : %empty | all one ;
one : K0             { got(0, 0); }
    | K1             { got(1, 0); }
    | K2             { got(2, 0); }
    | K3             { got(3, 0); }
    | '=' LENGTH     { got(4, $2); }
    | 'a'            { got(5, 0); }
    | 'b'            { got(6, 0); }
    | '\n'           { got(7, 0); }
    | '\303'         { got(8, 0); }
    | '(' all ')'    { got(9, 0); }
    | '*' | '+' | ',' | '-' | '.' | '/' | ';' | '"' | ' ' | '0' | 'c'
    | LENGTH         { got(10, $1); }
    | error          { got(11, 0); }
    ;
%%
