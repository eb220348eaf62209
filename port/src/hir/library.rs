//! The functions of libc, lex and yacc that have a translation, and their signatures. A name in
//! `<>` is not C: passes make such calls, to spell out what C does behind the scenes.

use super::{Number, Type};
use Passed::{
    Bool, Double, Float, Int, Long, Pointer, PointerOut, Rest, RestOut, Size, Stream, Text,
    TextOut, UInt, ULong, Void,
};

/// A parameter or a result. The function writes through those that end in `Out`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passed {
    Void,
    /// An `int` that is only a truth value.
    Bool,
    Int,
    UInt,
    Long,
    ULong,
    Size,
    Double,
    Float,
    Text,
    TextOut,
    Stream,
    /// To anything.
    Pointer,
    PointerOut,
    /// `...`
    Rest,
    RestOut,
}

impl Passed {
    /// None if several types will do.
    fn ty(self) -> Option<Type> {
        Some(match self {
            Void => Type::Void,
            Bool => Type::BOOL,
            Int => Type::INT,
            UInt => Type::Number(Number::UInt),
            Long => Type::LONG,
            ULong => Type::Number(Number::ULong),
            Size => Type::SIZE,
            Double => Type::DOUBLE,
            Float => Type::Number(Number::Float),
            Text | TextOut => Type::text(),
            Stream => Type::File.pointer(),
            Pointer | PointerOut | Rest | RestOut => return None,
        })
    }
}

/// Functions with one signature.
struct Family {
    /// With a space between each two.
    names: &'static str,
    params: &'static [Passed],
    result: Passed,
    is_pure: bool,
}

/// Functions with side effects.
const fn acts(names: &'static str, params: &'static [Passed], result: Passed) -> Family {
    Family { names, params, result, is_pure: false }
}

/// Functions whose calls may be dropped or reordered.
const fn pure(names: &'static str, params: &'static [Passed], result: Passed) -> Family {
    Family { names, params, result, is_pure: true }
}

const FUNCTIONS: &[Family] = &[
    acts("printf", &[Text, Rest], Int),
    acts("fprintf", &[Stream, Text, Rest], Int),
    acts("sprintf", &[TextOut, Text, Rest], Int),
    acts("snprintf", &[TextOut, Size, Text, Rest], Int),
    acts("asprintf", &[PointerOut, Text, Rest], Int),
    acts("vprintf", &[Text, Pointer], Int),
    acts("vfprintf", &[Stream, Text, Pointer], Int),
    acts("vsprintf", &[TextOut, Text, Pointer], Int),
    acts("vsnprintf", &[TextOut, Size, Text, Pointer], Int),
    // What a call of the program's own `printf` passes it: the text that the format gives.
    pure("<format>", &[Text, Rest], Text),
    // Where a search that starts at an index ends up, or -1.
    pure("<position>", &[Text, Int], Int),
    // How much of its text `strtol` or `strtod` reads.
    pure("<length>", &[Text, Rest], Size),
    acts("puts remove", &[Text], Int),
    acts("perror", &[Text], Void),
    acts("fputs", &[Text, Stream], Int),
    acts("rename", &[Text, Text], Int),
    acts("fwrite", &[Text, Size, Size, Stream], Size),
    acts("getline", &[PointerOut, Pointer, Stream], Long),
    pure("strerror", &[Int], Text),
    pure("<errno>", &[], Int),
    pure("lround", &[Double], Long),
    acts("putchar", &[Int], Int),
    acts("fputc putc ungetc", &[Int, Stream], Int),
    acts("getchar rand", &[], Int),
    acts("fgetc getc fclose fflush feof ferror", &[Stream], Int),
    acts("rewind", &[Stream], Void),
    acts("fgets", &[TextOut, Int, Stream], Text),
    acts("gets", &[TextOut], Text),
    acts("scanf", &[Text, RestOut], Int),
    acts("fscanf", &[Stream, Text, RestOut], Int),
    acts("sscanf", &[Text, Text, RestOut], Int),
    acts("fopen", &[Text, Text], Stream),
    acts("freopen", &[Text, Text, Stream], Stream),
    acts("fseek", &[Stream, Long, Int], Int),
    acts("ftell", &[Stream], Long),
    acts("qsort", &[PointerOut, Size, Size, Pointer], Void),
    acts("open_memstream", &[Pointer, Pointer], Stream),
    // What has been written to such a stream.
    pure("<written>", &[Stream], Text),
    acts("setbuf", &[Stream, Pointer], Void),
    acts("setvbuf", &[Stream, Pointer, Int, Size], Int),
    pure("strlen", &[Text], Size),
    pure("strcmp strcasecmp", &[Text, Text], Int),
    pure("strncmp strncasecmp memcmp", &[Text, Text, Size], Int),
    pure("strspn strcspn", &[Text, Text], Size),
    acts("strcpy strcat strtok", &[TextOut, Text], Text),
    acts("strncpy strncat", &[TextOut, Text, Size], Text),
    pure("strdup getenv", &[Text], Text),
    pure("strndup", &[Text, Size], Text),
    pure("strchr strrchr", &[Text, Int], Text),
    pure("strstr", &[Text, Text], Text),
    acts("memset", &[PointerOut, Int, Size], Pointer),
    acts("bzero", &[PointerOut, Size], Void),
    acts("memcpy memmove", &[PointerOut, Pointer, Size], Pointer),
    pure("isalpha isdigit isalnum isspace isupper islower ispunct", &[Int], Bool),
    pure("isxdigit isprint isgraph iscntrl isblank isascii", &[Int], Bool),
    pure("toupper tolower abs", &[Int], Int),
    pure("labs llabs", &[Long], Long),
    pure("atoi", &[Text], Int),
    pure("atol atoll", &[Text], Long),
    pure("atof", &[Text], Double),
    pure("strtol strtoll", &[Text, Pointer, Int], Long),
    pure("strtoul strtoull", &[Text, Pointer, Int], ULong),
    pure("strtod strtold", &[Text, Pointer], Double),
    pure("strtof", &[Text, Pointer], Float),
    pure("malloc", &[Size], Pointer),
    pure("calloc", &[Size, Size], Pointer),
    acts("realloc", &[Pointer, Size], Pointer),
    acts("free", &[Pointer], Void),
    acts("exit _exit", &[Int], Void),
    acts("srand", &[UInt], Void),
    acts("time", &[Pointer], Long),
    acts("clock", &[], Long),
    acts("abort", &[], Void),
    acts("assert", &[Bool], Void),
    pure("sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh", &[Double], Double),
    pure("exp exp2 log log2 log10", &[Double], Double),
    pure("sqrt cbrt fabs floor ceil round trunc", &[Double], Double),
    pure("pow fmod atan2 hypot fmin fmax", &[Double, Double], Double),
    pure("sinf cosf tanf expf logf log10f sqrtf fabsf floorf ceilf roundf", &[Float], Float),
    pure("powf fmodf", &[Float, Float], Float),
    pure("isnan isinf", &[Double], Bool),
    acts("va_start va_end", &[Rest], Void),
    acts("yylex yyparse input yyinput yylex_destroy", &[], Int),
    acts("yyerror", &[Text, Rest], Void),
    acts("unput yyless yy_push_state BEGIN", &[Int], Void),
    acts("yymore yyterminate yy_pop_state", &[], Void),
    pure("yy_top_state", &[], Int),
    pure("YYRECOVERING", &[], Bool),
    acts("yyrestart", &[Stream], Void),
    acts("yy_scan_string", &[Text], Stream),
    pure("yy_create_buffer", &[Stream, Int], Stream),
    pure("yy_current_buffer", &[], Stream),
    acts("yypop_buffer_state", &[], Void),
    acts("yy_delete_buffer yy_switch_to_buffer yypush_buffer_state", &[Stream], Void),
];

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

/// The family of `name`, and the name as it stands there.
fn find(name: &str) -> Option<(&'static Family, &'static str)> {
    FUNCTIONS
        .iter()
        .find_map(|family| Some((family, family.names.split(' ').find(|known| *known == name)?)))
}

pub fn function(name: &str) -> Option<Function> {
    let (family, name) = find(name)?;
    let is_variadic = matches!(family.params.last(), Some(Rest | RestOut));
    let fixed = &family.params[..family.params.len() - usize::from(is_variadic)];
    Some(Function {
        name,
        result: family.result.ty().unwrap_or(Type::Void.pointer()),
        params: fixed.iter().map(|param| param.ty()).collect(),
        is_variadic,
    })
}

/// The macro of lex or yacc that `name` is, if that is a whole statement.
pub fn word(name: &str) -> Option<&'static str> {
    use syntax::code::words::{Classic::*, WORDS};
    let word = WORDS.iter().find(|word| word.name == name)?;
    matches!(word.is, Echo | Reject | Accept | Abort | Error | Errok | Clearin).then_some(word.name)
}

pub fn is_pure(name: &str) -> bool {
    find(name).is_some_and(|(family, _)| family.is_pure)
}

/// Whether the function writes through its argument number `index`.
pub fn writes(name: &str, index: usize) -> bool {
    let param =
        find(name).and_then(|(family, _)| family.params.get(index).or(family.params.last()));
    matches!(param, Some(TextOut | PointerOut | RestOut))
}
