%require "3.8"
%yacc
%fixed-output-files
%ident "i"
%pure-parser
%defines
%header
%token-table
%locations
%default-prec
%no-default-prec
%code {}
%code top {}
%code requires {}
%code provides {}
%code imports {}
%union { n: i32 }
%term <n> A
%binary B
%destructor {} <*>
%printer {} <*>
%define api.pure full
%define api.header.include {"h"}
%define api.token.raw
%define api.symbol.prefix {S}
%define api.value.union.name u
%define api.namespace {n}
%define api.value.automove
%define parse.assert
%define parse.trace
%define parse.code direct
%define parse.recover error
%define parse.method lr
%define lr.default-reduction accepting
%define lr.keep-unreachable-state
%%
// The oddities that bison accepts.
s : A B ; | t ;;
%token C;
t : C 'é' '\n'
