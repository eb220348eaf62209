/* testdata/c11/names.rs and table.rs, in C. Scopes that change a name are rare, and are not freed. */
#include "common.h"

enum { SLOTS = 1 << 17 };

typedef uint32_t Name;
typedef struct { size_t length; Name names[]; } *Scope;
typedef struct { Name name; bool has_suffix; Scope parameters; } Declarator;

static uint16_t slots[SLOTS];
static struct { char *spelling; uint32_t length; Name name; } entries[UINT16_MAX + 1];
static bool is_typedef[SLOTS];
static Name name_count, changed[SLOTS];
static size_t changed_count, starts[SLOTS], depth;
static struct { size_t declarations, functions, statements; } counts;

#define TOKEN_OF(name) (is_typedef[name] ? TYPEDEF_NAME : IDENTIFIER)

static inline Name names_intern(const char *spelling, size_t length) {
    const uint64_t odd = 0x9E3779B97F4A7C15;
    uint64_t hash = 0, word;
    if (length >= 8) {
        for (size_t at = 0; at + 8 <= length; at += 8) {
            memcpy(&word, spelling + at, 8);
            hash = (hash ^ word) * odd;
        }
        memcpy(&word, spelling + length - 8, 8);
        hash = ((hash << 32 | hash >> 32) ^ word) * odd;
    } else {
        for (size_t at = 0; at < length; at++) hash = hash << 8 | (unsigned char)spelling[at];
    }
    size_t at = hash * odd >> 47;
    for (; slots[at]; at = (at + 1) % SLOTS)
        if (entries[slots[at]].length == length && !memcmp(entries[slots[at]].spelling, spelling, length))
            return entries[slots[at]].name;
    if (name_count == UINT16_MAX) abort();
    slots[at] = name_count + 1;
    entries[slots[at]].spelling = memcpy(malloc(length), spelling, length);
    entries[slots[at]].length = length;
    return entries[slots[at]].name = name_count++;
}

static inline void names_declare(Name name, bool as_typedef) {
    if (is_typedef[name] == as_typedef) return;
    if (changed_count == SLOTS) abort();
    is_typedef[name] = as_typedef;
    changed[changed_count++] = name;
}

static inline void names_open_scope(void) {
    starts[depth++] = changed_count;
}

static inline Scope names_close_scope(void) {
    size_t start = starts[--depth], length = changed_count - start;
    if (length == 0) return NULL;
    Scope scope = malloc(sizeof *scope + length * sizeof(Name));
    scope->length = length;
    for (size_t at = 0; at < length; at++) is_typedef[scope->names[at] = changed[start + at]] ^= 1;
    changed_count = start;
    return scope;
}

static inline void names_enter_function(Declarator function) {
    names_declare(function.name, false);
    names_open_scope();
    for (size_t at = 0; function.parameters && at < function.parameters->length; at++)
        names_declare(function.parameters->names[at], false);
}

static inline Declarator with_suffix(Declarator declarator, Scope parameters) {
    return declarator.has_suffix ? declarator : (Declarator){ declarator.name, true, parameters };
}
