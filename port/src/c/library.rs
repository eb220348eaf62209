//! The functions of libc, lex and yacc that have a translation, and their signatures.

use crate::hir::{Number, Type};

/// Each signature is the result, `:`, and the parameters, one letter each: `v` void, `b` truth
/// value, `i` int, `u` unsigned, `l` long, `U` unsigned long, `z` size_t, `d` double, `f` float,
/// `s` string, `S` string that is written, `F` stream, `p` any pointer, `P` any pointer that is
/// written through. `.` is any number of further arguments and `&` the same, written through. A
/// leading `=` marks a function without side effects.
const FUNCTIONS: &[(&str, &str)] = &[
    ("i:s.", "printf"),
    ("i:Fs.", "fprintf"),
    ("i:Ss.", "sprintf"),
    ("i:Szs.", "snprintf"),
    ("i:Ps.", "asprintf"),
    ("i:sp", "vprintf"),
    ("i:Fsp", "vfprintf"),
    ("i:Ssp", "vsprintf"),
    ("i:Szsp", "vsnprintf"),
    // What a call of the program's own `printf` passes it: the text that the format gives.
    ("=s:s.", "<format>"),
    // Where a search that starts at an index ends up, or -1.
    ("=i:si", "<position>"),
    // How much of its text `strtol` or `strtod` reads.
    ("=z:s.", "<length>"),
    ("i:s", "puts remove"),
    ("v:s", "perror"),
    ("i:sF", "fputs"),
    ("i:ss", "rename"),
    ("z:szzF", "fwrite"),
    ("l:PpF", "getline"),
    ("=s:i", "strerror"),
    ("=i:", "<errno>"),
    ("=l:d", "lround"),
    ("i:i", "putchar"),
    ("i:iF", "fputc putc ungetc"),
    ("i:", "getchar rand"),
    ("i:F", "fgetc getc fclose fflush feof ferror"),
    ("v:F", "rewind"),
    ("s:SiF", "fgets"),
    ("s:S", "gets"),
    ("i:s&", "scanf"),
    ("i:Fs&", "fscanf"),
    ("i:ss&", "sscanf"),
    ("F:ss", "fopen"),
    ("F:ssF", "freopen"),
    ("i:Fli", "fseek"),
    ("l:F", "ftell"),
    ("v:Pzzp", "qsort"),
    ("F:pp", "open_memstream"),
    // What has been written to such a stream.
    ("=s:F", "<written>"),
    ("v:Fp", "setbuf"),
    ("i:Fpiz", "setvbuf"),
    ("=z:s", "strlen"),
    ("=i:ss", "strcmp strcasecmp"),
    ("=i:ssz", "strncmp strncasecmp memcmp"),
    ("=z:ss", "strspn strcspn"),
    ("s:Ss", "strcpy strcat strtok"),
    ("s:Ssz", "strncpy strncat"),
    ("=s:s", "strdup getenv"),
    ("=s:sz", "strndup"),
    ("=s:si", "strchr strrchr"),
    ("=s:ss", "strstr"),
    ("p:Piz", "memset"),
    ("v:Pz", "bzero"),
    ("p:Ppz", "memcpy memmove"),
    (
        "=b:i",
        "isalpha isdigit isalnum isspace isupper islower ispunct isxdigit isprint isgraph iscntrl isblank isascii",
    ),
    ("=i:i", "toupper tolower abs"),
    ("=l:l", "labs llabs"),
    ("=i:s", "atoi"),
    ("=l:s", "atol atoll"),
    ("=d:s", "atof"),
    ("=l:spi", "strtol strtoll"),
    ("=U:spi", "strtoul strtoull"),
    ("=d:sp", "strtod strtold"),
    ("=f:sp", "strtof"),
    ("=p:z", "malloc"),
    ("=p:zz", "calloc"),
    ("p:pz", "realloc"),
    ("v:p", "free"),
    ("v:i", "exit _exit"),
    ("v:u", "srand"),
    ("l:p", "time"),
    ("v:", "abort"),
    ("v:b", "assert"),
    ("=d:d", "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp2 log log2 log10"),
    ("=d:d", "sqrt cbrt fabs floor ceil round trunc"),
    ("=d:dd", "pow fmod atan2 hypot fmin fmax"),
    ("=f:f", "sinf cosf tanf expf logf log10f sqrtf fabsf floorf ceilf roundf"),
    ("=f:ff", "powf fmodf"),
    ("=b:d", "isnan isinf"),
    ("v:.", "va_start va_end"),
    ("i:", "yylex yyparse input yyinput yylex_destroy"),
    ("v:s.", "yyerror"),
    ("v:i", "unput yyless yy_push_state BEGIN"),
    ("v:", "yymore yyterminate yy_pop_state"),
    ("=i:", "yy_top_state"),
    ("=b:", "YYRECOVERING"),
    ("v:F", "yyrestart"),
    ("F:s", "yy_scan_string"),
    ("=F:Fi", "yy_create_buffer"),
    ("=F:", "yy_current_buffer"),
    ("v:", "yypop_buffer_state"),
    ("v:F", "yy_delete_buffer yy_switch_to_buffer yypush_buffer_state"),
];

/// The macros of lex and yacc that are whole statements.
const WORDS: [&str; 7] =
    ["ECHO", "REJECT", "YYACCEPT", "YYABORT", "YYERROR", "yyerrok", "yyclearin"];

/// The functions whose result points into their first argument.
pub const SEARCHES: [&str; 3] = ["strchr", "strrchr", "strstr"];

/// The functions whose result is their first argument.
pub const RETURN_FIRST: [&str; 4] = ["strcpy", "strcat", "strncpy", "strncat"];

pub struct Function {
    pub name: &'static str,
    pub result: Type,
    /// `None` takes any pointer.
    pub params: Vec<Option<Type>>,
    pub is_variadic: bool,
}

fn entry(name: &str) -> Option<(&'static str, &'static str)> {
    FUNCTIONS.iter().find_map(|(signature, names)| {
        Some((*signature, names.split(' ').find(|known| *known == name)?))
    })
}

fn letter_type(letter: char) -> Option<Type> {
    Some(match letter {
        'v' => Type::Void,
        'b' => Type::BOOL,
        'i' => Type::INT,
        'u' => Type::Number(Number::UInt),
        'l' => Type::LONG,
        'U' => Type::Number(Number::ULong),
        'z' => Type::SIZE,
        'd' => Type::DOUBLE,
        'f' => Type::Number(Number::Float),
        's' | 'S' => Type::text(),
        'F' => Type::File.pointer(),
        _ => return None,
    })
}

pub fn function(name: &str) -> Option<Function> {
    let (signature, name) = entry(name)?;
    let (result, params) = signature.split_once(':')?;
    let fixed = params.trim_end_matches(['.', '&']);
    Some(Function {
        name,
        result: letter_type(result.chars().last()?).unwrap_or(Type::Void.pointer()),
        params: fixed.chars().map(letter_type).collect(),
        is_variadic: fixed.len() < params.len(),
    })
}

pub fn word(name: &str) -> Option<&'static str> {
    WORDS.into_iter().find(|word| *word == name)
}

pub fn is_pure(name: &str) -> bool {
    entry(name).is_some_and(|(signature, _)| signature.starts_with('='))
}

/// Whether the function writes through its argument number `index`.
pub fn writes(name: &str, index: usize) -> bool {
    let Some((_, params)) = entry(name).and_then(|(signature, _)| signature.split_once(':')) else {
        return false;
    };
    matches!(params.chars().nth(index).or(params.chars().last()), Some('S' | 'P' | '&'))
}

/// The macros of the standard headers, and of the C that lex and yacc write.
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
