%{
#include <stdio.h>
/** Names that Rust, or the translation, has another use for: /* even here. */
struct state { int self, fn; } state;
struct Token { int String; };
int loop, Some = 3;
enum { None, impl };
int atoi2(int ref, int mut) { int move = ref * mut, Count = move; return Count + Some; }
int signed_sum(struct Token in) { int state = in.String; { int state = 2; loop += state; } return state + impl; }
%}
%union { int type; }
%token <type> num
%token match
%%
all : | all one ;
one : match num num { struct Token Box = { $2 }; int Total = atoi2($2, $3); state.self += signed_sum(Box); state.fn = Total; }
    | '?' { printf("%d %d %d %d\n", state.self, state.fn, loop, None); } ;
