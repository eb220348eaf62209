/* A file as input for re2c, ended by NULs: a buffer that is refilled 64 KB at a time or, with WHOLE,
   all of standard input and no bounds checks. */
#include <stddef.h>
#include <sys/stat.h>

/*!max:re2c*/
/*!re2c re2c:define:YYCTYPE = "unsigned char"; */

static unsigned char nothing[1], *token = nothing, *cursor = nothing, *limit = nothing;

#ifdef WHOLE
__attribute__((constructor)) static void read_whole(void) {
    struct stat file;
    fstat(0, &file);
    cursor = limit = malloc(file.st_size + 1);
    for (ssize_t got; (got = read(0, limit, cursor + file.st_size - limit)) > 0;) limit += got;
    *limit = 0;
}
#else
enum { READ = 64 * 1024, LONGEST_TOKEN = 1024 * 1024 };

/* Moves the text from `start` on to the front of the buffer, reads, and says how far it moved. */
__attribute__((noinline)) static ptrdiff_t refill(unsigned char *start) {
    static unsigned char buffer[LONGEST_TOKEN + READ + YYMAXFILL];
    size_t kept = limit - start;
    if (kept > LONGEST_TOKEN) abort();
    memmove(buffer, start, kept);
    ssize_t got = read(0, buffer + kept, READ);
    if (got < 0) abort();
    limit = buffer + kept + got;
    if (got < READ) limit = (unsigned char *)memset(limit, 0, YYMAXFILL) + YYMAXFILL;
    return buffer - start;
}

#define YYFILL(n) { ptrdiff_t moved = refill(start); start += moved; YYCURSOR += moved; YYMARKER += moved; YYLIMIT = limit; }
#endif

/* The pointers are locals while a token is matched, so that they stay in registers. */
#define SCAN unsigned char *start, *YYCURSOR = cursor, *YYMARKER = cursor, *YYLIMIT = limit; skip: start = YYCURSOR;
#define TOKEN(kind) { token = start; cursor = YYCURSOR; return kind; }
#define TEXT ((const char *)start)
#define LENGTH (YYCURSOR - start)
#define LAST_LENGTH (cursor - token)

