#include <stdint.h>
#include <stdlib.h>
#include <string.h>
enum { $zero, $ra };
extern char lexeme[32];
void *allocate(size_t bytes);
int next_token(void), last_register(void);
