//! The macros of the standard headers, and of the C that lex and yacc write. No header of the
//! system is ever read, so a port is the same on every machine.

pub const PRELUDE: &str = "
#define EOF (-1)
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define BUFSIZ 8192
#define RAND_MAX 2147483647
#define INT_MAX 2147483647
#define INT_MIN (-2147483647 - 1)
#define UINT_MAX 4294967295u
#define LONG_MAX 9223372036854775807l
#define LONG_MIN (-9223372036854775807l - 1)
#define ULONG_MAX 18446744073709551615ul
#define LLONG_MAX LONG_MAX
#define LLONG_MIN LONG_MIN
#define ULLONG_MAX ULONG_MAX
#define INT32_MAX INT_MAX
#define INT32_MIN INT_MIN
#define UINT32_MAX UINT_MAX
#define INT64_MAX LONG_MAX
#define INT64_MIN LONG_MIN
#define UINT64_MAX ULONG_MAX
#define SIZE_MAX ULONG_MAX
#define USHRT_MAX 65535
#define CHAR_BIT 8
#define FILENAME_MAX 4096
#define PATH_MAX 4096
#define CLOCKS_PER_SEC 1000000l
#define SHRT_MAX 32767
#define SHRT_MIN (-32768)
#define UCHAR_MAX 255
#define CHAR_MAX 127
#define DBL_MAX 1.7976931348623157e308
#define DBL_EPSILON 2.220446049250313e-16
#define FLT_MAX 3.4028235e38f
#define _IONBF 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define YY_NULL 0
#define YYLMAX 8192
#define YY_BUF_SIZE 16384
#define YY_CURRENT_BUFFER yy_current_buffer()
#define YYSTATE YY_START
#define __STDC__ 1
#define __linux__ 1
#define __attribute__(x)
#define __extension__
";
