%{
#include "common.h"

/* A list holds 4 items at first, and doubles, as a Rust Vec does. */
typedef struct Json {
    enum { Null, Bool, Number, String, Array, Object } kind;
    uint32_t length;
    union { bool truth; double number; char *text; struct Json *elements; struct Member *members; };
} Json;

typedef struct Member { Json key, value; } Member;

static inline void *with_room(void *items, uint32_t length, size_t size) {
    if (length == 0) return malloc(4 * size);
    return length >= 4 && (length & (length - 1)) == 0 ? realloc(items, 2 * length * size) : items;
}

static inline Json with_element(Json array, Json element) {
    array.elements = with_room(array.elements, array.length, sizeof(Json));
    array.elements[array.length++] = element;
    return array;
}

static inline Json with_member(Json object, Json key, Json value) {
    object.members = with_room(object.members, object.length, sizeof(Member));
    object.members[object.length++] = (Member){ key, value };
    return object;
}

static inline Json string(const char *text, size_t length) {
    return (Json){ String, length, .text = length ? memcpy(malloc(length), text, length) : NULL };
}

static Json root;
%}

%pure-parser
%union { Json json; }

%token NIL TRUE FALSE
%token <json> NUMBER STRING
%type <json> value elements members

%%

document : value                         { root = $1; }
         ;

value    : NIL                           { $$ = (Json){ Null }; }
         | TRUE                          { $$ = (Json){ Bool, .truth = true }; }
         | FALSE                         { $$ = (Json){ Bool, .truth = false }; }
         | NUMBER
         | STRING
         | '[' ']'                       { $$ = (Json){ Array }; }
         | '[' elements ']'              { $$ = $2; }
         | '{' '}'                       { $$ = (Json){ Object }; }
         | '{' members '}'               { $$ = $2; }
         ;

elements : value                         { $$ = with_element((Json){ Array }, $1); }
         | elements ',' value            { $$ = with_element($1, $3); }
         ;

members  : STRING ':' value              { $$ = with_member((Json){ Object }, $1, $3); }
         | members ',' STRING ':' value  { $$ = with_member($1, $3, $5); }
         ;

%%

#define ON_NUMBER value->json = (Json){ Number, .number = parse_number(TEXT, LENGTH) };
#define ON_STRING value->json = string(TEXT + 1, LENGTH - 2);
#include "scanner.c"

static uint64_t digest(const Json *json) {
    uint64_t sum = json->kind;
    switch (json->kind) {
    case Null: return 0;
    case Bool: return 1 + json->truth;
    case Number: return bits(json->number);
    case String: return json->length + (json->length ? (unsigned char)json->text[0] : 0);
    case Array:
        for (uint32_t at = 0; at < json->length; at++) sum = sum * 31 + digest(&json->elements[at]);
        break;
    case Object:
        for (uint32_t at = 0; at < json->length; at++)
            sum = sum * 31 + json->members[at].key.length + digest(&json->members[at].value);
        break;
    }
    return sum;
}

int main(void) {
    if (yyparse()) return 1;
    printf("digest %" PRIu64 "\n", digest(&root));
}
