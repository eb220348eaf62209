/* The phrase structure of C11 (ISO/IEC 9899:2011, 6.5 to 6.9). The program checks the syntax of
   one preprocessed file, and counts what is in it.

   Whether `T * x;` declares or multiplies depends on what T names at that point. So the parser
   records each declaration in `Names`, scope by scope, and the scanner asks it about each name. */

%union { name: Name }
%param { names: &mut Names }
%parse-param { counts: &mut Counts }
%define parse.error detailed

%token <name> IDENTIFIER TYPEDEF_NAME
%token CONSTANT STRING_LITERAL
%token ELLIPSIS ARROW INCREMENT DECREMENT SHIFT_LEFT SHIFT_RIGHT LE GE EQ NE AND OR COMPOUND_ASSIGN
%token AUTO BREAK CASE CHAR CONST CONTINUE DEFAULT DO DOUBLE ELSE ENUM EXTERN FLOAT FOR GOTO IF
%token INLINE INT LONG REGISTER RESTRICT RETURN SHORT SIGNED SIZEOF STATIC STRUCT SWITCH TYPEDEF
%token UNION UNSIGNED VOID VOLATILE WHILE
%token ALIGNAS ALIGNOF ATOMIC BOOL COMPLEX GENERIC NORETURN STATIC_ASSERT THREAD_LOCAL

/* Whether `typedef` is among the specifiers. */
%type <bool> declaration_specifiers modifiers modifier declared init_declared
%type <Name> any_name
%type <Declarator> declarator direct_declarator
%type <Declarator> parameter_declarator direct_parameter plain_parameter typedef_parameter
%type <Scope> declarator_suffix abstract_suffix close_scope

/* An else goes to the nearest if. */
%precedence IF
%precedence ELSE

/* `_Atomic (` starts a type specifier (6.7.2.4). */
%precedence ATOMIC
%precedence '('

%%

/* External definitions (6.9) */

translation_unit
    : %empty
    | translation_unit external_declaration
    ;

/* A stray semicolon is not standard, but it is common and compilers take it. */
external_declaration
    : function_definition
    | declaration
    | ';'
    ;

function_definition
    : function_head old_style_declarations compound_statement close_scope  { counts.functions += 1; }
    ;

function_head
    : declaration_specifiers declarator                { names.enter_function($2); }
    ;

old_style_declarations
    : %empty
    | old_style_declarations declaration
    ;

/* Scopes (6.2.1) */

open_scope
    : %empty                                           { names.open_scope(); }
    ;

/* To see that an `if` has no `else`, the parser reads the token after it. If that is a name, the
   scanner has judged it in a scope that ends here, so it is judged again. */
close_scope
    : %empty
          {
              $$ = names.close_scope();
              if yychar == Some(Token::IDENTIFIER) || yychar == Some(Token::TYPEDEF_NAME) {
                  yychar = Some(names.token(yylval.name));
              }
          }
    ;

any_name
    : IDENTIFIER
    | TYPEDEF_NAME
    ;

/* Declarations (6.7) */

declaration
    : declaration_specifiers ';'                       { counts.declarations += 1; }
    | init_declared ';'                                { counts.declarations += 1; }
    | static_assertion
    ;

/* A name is in scope as soon as its declarator ends, which is before its initializer. */
declared
    : declaration_specifiers declarator                { names.declare($2.name, $1); }
    | init_declared ',' declarator                     { names.declare($3.name, $1); }
    ;

init_declared
    : declared
    | declared '=' initializer
    ;

/* A typedef name can only be the first type specifier. A later one is being declared anew. */
declaration_specifiers
    : first_type_specifier                             { $$ = false; }
    | modifiers first_type_specifier
    | declaration_specifiers type_specifier
    | declaration_specifiers modifier                  { $$ = $1 || $2; }
    ;

modifiers
    : modifier
    | modifiers modifier                               { $$ = $1 || $2; }
    ;

modifier
    : TYPEDEF                                          { $$ = true; }
    | storage_or_function_specifier                    { $$ = false; }
    | qualifier_or_alignment                           { $$ = false; }
    ;

storage_or_function_specifier
    : EXTERN | STATIC | THREAD_LOCAL | AUTO | REGISTER | INLINE | NORETURN
    ;

qualifier_or_alignment
    : type_qualifier
    | ALIGNAS '(' type_name ')'
    | ALIGNAS '(' constant_expression ')'
    ;

type_qualifier
    : CONST | RESTRICT | VOLATILE | ATOMIC
    ;

first_type_specifier
    : type_specifier
    | TYPEDEF_NAME
    ;

type_specifier
    : VOID | CHAR | SHORT | INT | LONG | FLOAT | DOUBLE | SIGNED | UNSIGNED | BOOL | COMPLEX
    | ATOMIC '(' type_name ')'
    | struct_or_union any_name
    | struct_or_union tag '{' struct_declarations '}'
    | ENUM any_name
    | ENUM tag '{' enumerators '}'
    | ENUM tag '{' enumerators ',' '}'
    ;

struct_or_union
    : STRUCT | UNION
    ;

tag
    : %empty
    | any_name
    ;

struct_declarations
    : struct_declaration
    | struct_declarations struct_declaration
    ;

struct_declaration
    : specifier_qualifiers ';'
    | specifier_qualifiers struct_declarators ';'
    | static_assertion
    ;

specifier_qualifiers
    : first_type_specifier
    | qualifiers_or_alignments first_type_specifier
    | specifier_qualifiers type_specifier
    | specifier_qualifiers qualifier_or_alignment
    ;

qualifiers_or_alignments
    : qualifier_or_alignment
    | qualifiers_or_alignments qualifier_or_alignment
    ;

struct_declarators
    : struct_declarator
    | struct_declarators ',' struct_declarator
    ;

/* Members, like tags and labels, have a name space of their own and hide nothing. */
struct_declarator
    : declarator
    | declarator ':' constant_expression
    | ':' constant_expression
    ;

enumerators
    : enumerator
    | enumerators ',' enumerator
    ;

enumerator
    : any_name                                         { names.declare($1, false); }
    | any_name '=' constant_expression                 { names.declare($1, false); }
    ;

declarator
    : direct_declarator
    | pointer direct_declarator                        { $$ = $2; }
    ;

direct_declarator
    : any_name                                         { $$ = Declarator::new($1); }
    | '(' declarator ')'                               { $$ = $2; }
    | direct_declarator declarator_suffix              { $$ = $1.with_suffix($2); }
    ;

declarator_suffix
    : abstract_suffix
    | '(' identifiers ')'                              { $$ = Scope::new(); }
    ;

abstract_suffix
    : '[' array_size ']'                               { $$ = Scope::new(); }
    | '(' ')'                                          { $$ = Scope::new(); }
    | '(' open_scope parameter_types close_scope ')'   { $$ = $4; }
    ;

array_size
    : type_qualifiers
    | type_qualifiers '*'
    | type_qualifiers assignment_expression
    | type_qualifiers STATIC type_qualifiers assignment_expression
    ;

pointer
    : '*' type_qualifiers
    | pointer '*' type_qualifiers
    ;

type_qualifiers
    : %empty
    | type_qualifiers type_qualifier
    ;

identifiers
    : IDENTIFIER
    | identifiers ',' IDENTIFIER
    ;

parameter_types
    : parameters
    | parameters ',' ELLIPSIS
    ;

parameters
    : parameter
    | parameters ',' parameter
    ;

parameter
    : declaration_specifiers
    | declaration_specifiers abstract_declarator
    | declaration_specifiers parameter_declarator      { names.declare($2.name, false); }
    ;

/* As a declarator, except that a typedef name straight after `(` is a type (6.7.6.3). */
parameter_declarator
    : direct_parameter
    | pointer direct_parameter                         { $$ = $2; }
    ;

direct_parameter
    : plain_parameter
    | typedef_parameter
    ;

plain_parameter
    : IDENTIFIER                                       { $$ = Declarator::new($1); }
    | '(' plain_parameter ')'                          { $$ = $2; }
    | '(' pointer direct_parameter ')'                 { $$ = $3; }
    | plain_parameter declarator_suffix
    ;

typedef_parameter
    : TYPEDEF_NAME                                     { $$ = Declarator::new($1); }
    | typedef_parameter declarator_suffix
    ;

type_name
    : specifier_qualifiers
    | specifier_qualifiers abstract_declarator
    ;

abstract_declarator
    : pointer
    | direct_abstract_declarator
    | pointer direct_abstract_declarator
    ;

direct_abstract_declarator
    : '(' abstract_declarator ')'
    | abstract_suffix
    | direct_abstract_declarator abstract_suffix
    ;

initializer
    : assignment_expression
    | braced_initializer
    ;

braced_initializer
    : '{' initializers '}'
    | '{' initializers ',' '}'
    ;

initializers
    : designated_initializer
    | initializers ',' designated_initializer
    ;

designated_initializer
    : initializer
    | designators '=' initializer
    ;

designators
    : designator
    | designators designator
    ;

designator
    : '[' constant_expression ']'
    | '.' any_name
    ;

static_assertion
    : STATIC_ASSERT '(' constant_expression ',' string ')' ';'
    ;

/* Statements and blocks (6.8) */

statement
    : any_name ':' statement
    | CASE constant_expression ':' statement
    | DEFAULT ':' statement
    | compound_statement
    | simple_statement                                 { counts.statements += 1; }
    | open_scope control_statement close_scope         { counts.statements += 1; }
    ;

compound_statement
    : '{' open_scope block_items close_scope '}'
    ;

block_items
    : %empty
    | block_items declaration
    | block_items statement
    ;

simple_statement
    : optional_expression ';'
    | GOTO any_name ';'
    | CONTINUE ';'
    | BREAK ';'
    | RETURN optional_expression ';'
    ;

/* Each of these is a block, and so is each statement that it controls. */
control_statement
    : IF '(' expression ')' body %prec IF
    | IF '(' expression ')' body ELSE body
    | SWITCH '(' expression ')' body
    | WHILE '(' expression ')' body
    | DO body WHILE '(' expression ')' ';'
    | FOR '(' for_start optional_expression ';' optional_expression ')' body
    ;

for_start
    : optional_expression ';'
    | declaration
    ;

body
    : open_scope statement close_scope
    ;

/* Expressions (6.5) */

primary_expression
    : IDENTIFIER
    | CONSTANT
    | string
    | '(' expression ')'
    | GENERIC '(' assignment_expression ',' generic_associations ')'
    ;

string
    : STRING_LITERAL
    | string STRING_LITERAL
    ;

generic_associations
    : generic_association
    | generic_associations ',' generic_association
    ;

generic_association
    : type_name ':' assignment_expression
    | DEFAULT ':' assignment_expression
    ;

postfix_expression
    : primary_expression
    | postfix_expression '[' expression ']'
    | postfix_expression '(' ')'
    | postfix_expression '(' arguments ')'
    | postfix_expression '.' any_name
    | postfix_expression ARROW any_name
    | postfix_expression INCREMENT
    | postfix_expression DECREMENT
    | '(' type_name ')' braced_initializer
    ;

arguments
    : assignment_expression
    | arguments ',' assignment_expression
    ;

unary_expression
    : postfix_expression
    | INCREMENT unary_expression
    | DECREMENT unary_expression
    | unary_operator cast_expression
    | SIZEOF unary_expression
    | SIZEOF '(' type_name ')'
    | ALIGNOF '(' type_name ')'
    ;

unary_operator
    : '&' | '*' | '+' | '-' | '~' | '!'
    ;

cast_expression
    : unary_expression
    | '(' type_name ')' cast_expression
    ;

multiplicative_expression
    : cast_expression
    | multiplicative_expression '*' cast_expression
    | multiplicative_expression '/' cast_expression
    | multiplicative_expression '%' cast_expression
    ;

additive_expression
    : multiplicative_expression
    | additive_expression '+' multiplicative_expression
    | additive_expression '-' multiplicative_expression
    ;

shift_expression
    : additive_expression
    | shift_expression SHIFT_LEFT additive_expression
    | shift_expression SHIFT_RIGHT additive_expression
    ;

relational_expression
    : shift_expression
    | relational_expression '<' shift_expression
    | relational_expression '>' shift_expression
    | relational_expression LE shift_expression
    | relational_expression GE shift_expression
    ;

equality_expression
    : relational_expression
    | equality_expression EQ relational_expression
    | equality_expression NE relational_expression
    ;

and_expression
    : equality_expression
    | and_expression '&' equality_expression
    ;

exclusive_or_expression
    : and_expression
    | exclusive_or_expression '^' and_expression
    ;

inclusive_or_expression
    : exclusive_or_expression
    | inclusive_or_expression '|' exclusive_or_expression
    ;

logical_and_expression
    : inclusive_or_expression
    | logical_and_expression AND inclusive_or_expression
    ;

logical_or_expression
    : logical_and_expression
    | logical_or_expression OR logical_and_expression
    ;

conditional_expression
    : logical_or_expression
    | logical_or_expression '?' expression ':' conditional_expression
    ;

assignment_expression
    : conditional_expression
    | unary_expression '=' assignment_expression
    | unary_expression COMPOUND_ASSIGN assignment_expression
    ;

expression
    : assignment_expression
    | expression ',' assignment_expression
    ;

optional_expression
    : %empty
    | expression
    ;

constant_expression
    : conditional_expression
    ;

%%

mod lex_yy;
mod names;

use names::{Declarator, Name, Names, Scope};

#[derive(Default)]
pub struct Counts {
    declarations: usize,
    functions: usize,
    statements: usize,
}

fn main() {
    let (mut names, mut counts) = (Names::default(), Counts::default());
    if yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut names, &mut counts).is_err() {
        std::process::exit(1);
    }
    let Counts { declarations, functions, statements } = counts;
    println!("{declarations} declarations, {functions} functions, {statements} statements");
}
