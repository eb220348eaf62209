//! The classic words of lex and yacc: the one table of their names, forms and effects.
//!
//! What a word becomes in Rust depends on the code around it, and so is each emitter's to say.

/// The kind of spec that an action stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Lex,
    Yacc,
}

/// What a word means. Words that mean the same share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Classic {
    Text,
    Str,
    Length,
    Line,
    Location,
    Value,
    Report,

    Bytes,
    Scanner,
    Out,
    Echo,
    Start,
    Begin,
    PushState,
    PopState,
    Terminate,
    Reject,
    More,
    Less,
    Input,
    Unput,
    /// Any other method of `Scanner` that an action calls by its bare name.
    Method,
    SetLine,
    /// A name from the C interface that has no meaning here.
    Absent,

    Lexer,
    Errors,
    Lookahead,
    NoLookahead,
    Debug,
    Recovering,
    Errok,
    Clearin,
    Error,
    Accept,
    Abort,
    NoMemory,
    Backup,
}

/// How a word is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As a variable.
    Value,
    /// With or without `()`.
    Command,
    /// As a function.
    Call,
    /// Only as a method of `Scanner`, or only in C.
    Member,
    /// Not at all; this says what to use instead.
    Refused(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Reads,
    /// Writes to the output, or reports an error.
    Prints,
    /// Changes the scanner or the parser, but not which tokens come.
    Changes,
    /// Changes which tokens come.
    Steers,
    /// Takes input past the token.
    Consumes,
    /// Ends the action.
    Leaves,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Word {
    pub name: &'static str,
    pub is: Classic,
    /// None for a word of both.
    pub tool: Option<Tool>,
    pub form: Form,
    pub effect: Effect,
}

impl Word {
    /// Whether `return ECHO` and the like give a token of that name, as they can in C.
    pub fn can_be_token(&self) -> bool {
        matches!(self.is, Classic::Echo | Classic::Reject)
    }
}

/// The word that `name` is in the actions of `tool`.
pub fn find(name: &str, tool: Tool) -> Option<&'static Word> {
    // Nearly every name is ruled out by its first letter, and there are very many names.
    let may_be = name.starts_with(['y', 'Y', 'E', 'B', 'R', 'b', 'i', 'u', 'n']);
    let is_it = |word: &&Word| word.name == name && word.tool.is_none_or(|own| own == tool);
    may_be.then(|| WORDS.iter().find(is_it)).flatten()
}

const fn both(name: &'static str, is: Classic, form: Form, effect: Effect) -> Word {
    Word { name, is, tool: None, form, effect }
}

const fn lex(name: &'static str, is: Classic, form: Form, effect: Effect) -> Word {
    Word { tool: Some(Tool::Lex), ..both(name, is, form, effect) }
}

const fn yacc(name: &'static str, is: Classic, form: Form, effect: Effect) -> Word {
    Word { tool: Some(Tool::Yacc), ..both(name, is, form, effect) }
}

const fn refused(name: &'static str, effect: Effect, instead: &'static str) -> Word {
    lex(name, Classic::Absent, Form::Refused(instead), effect)
}

const OWN_STATE: &str = "`%param { state: &mut State }` passes your own state";
const ANY_READ: &str = "`yypush_buffer_state(reader)` and `yyrestart(reader)` take any `Read`";
const FLUSH: &str = "`yyrestart(reader)` drops what has been read ahead";
const FATAL: &str = "report the problem, and `yyterminate()` or `panic!`";
const GETTERS: &str = "use `yytext`, `yyleng`, `yylineno` and `yylloc.first_column`";
const ENDINGS: &str = "`yyterminate()` ends the input, and `break` the action";

pub static WORDS: &[Word] = {
    use Classic as C;
    use Effect::{Changes, Consumes, Leaves, Prints, Reads, Steers};
    use Form::{Call, Command, Member, Value};
    &[
        both("yytext", C::Text, Value, Reads),
        both("yystr", C::Str, Value, Reads),
        both("yyleng", C::Length, Value, Reads),
        both("yylineno", C::Line, Value, Reads),
        both("yylloc", C::Location, Value, Reads),
        both("yylval", C::Value, Value, Reads),
        both("yyerror", C::Report, Call, Prints),
        lex("yybytes", C::Bytes, Value, Reads),
        lex("yyscanner", C::Scanner, Value, Changes),
        lex("yyout", C::Out, Value, Prints),
        lex("ECHO", C::Echo, Command, Prints),
        lex("YY_START", C::Start, Value, Reads),
        lex("YYSTATE", C::Start, Value, Reads),
        lex("BEGIN", C::Begin, Call, Steers),
        lex("begin", C::Begin, Member, Steers),
        lex("yy_push_state", C::PushState, Call, Steers),
        lex("yy_pop_state", C::PopState, Call, Steers),
        lex("yy_top_state", C::Method, Call, Reads),
        lex("yyterminate", C::Terminate, Command, Leaves),
        lex("REJECT", C::Reject, Command, Leaves),
        lex("yymore", C::More, Call, Steers),
        lex("yyless", C::Less, Call, Steers),
        lex("input", C::Input, Call, Consumes),
        lex("yyinput", C::Input, Member, Consumes),
        lex("next_byte", C::Input, Member, Consumes),
        lex("unput", C::Unput, Call, Steers),
        lex("yyrestart", C::Method, Call, Steers),
        lex("yy_scan_bytes", C::Method, Call, Steers),
        lex("yy_scan_string", C::Method, Call, Steers),
        lex("yypush_buffer_state", C::Method, Call, Steers),
        lex("yypop_buffer_state", C::Method, Call, Steers),
        lex("yyset_out", C::Method, Call, Changes),
        lex("yyset_lineno", C::SetLine, Call, Changes),
        lex("yyset_debug", C::Method, Call, Changes),
        lex("yy_set_bol", C::Method, Call, Steers),
        lex("yy_at_bol", C::Method, Call, Reads),
        lex("YY_AT_BOL", C::Method, Command, Reads),
        refused("yyin", Reads, "`yyrestart(reader)` changes the input"),
        refused("yyextra", Reads, OWN_STATE),
        refused("yyget_extra", Reads, OWN_STATE),
        refused("yyset_extra", Changes, OWN_STATE),
        refused("yy_create_buffer", Reads, ANY_READ),
        refused("YY_NEW_FILE", Steers, ANY_READ),
        refused("yyset_in", Steers, ANY_READ),
        refused(
            "yy_switch_to_buffer",
            Steers,
            "`yypush_buffer_state(reader)` and `yypop_buffer_state()` switch inputs",
        ),
        refused("yy_delete_buffer", Changes, "an input is freed when it is left"),
        refused("yy_scan_buffer", Steers, "`yy_scan_bytes(slice)` scans without a copy"),
        refused(
            "YY_CURRENT_BUFFER",
            Reads,
            "`yypop_buffer_state()` tells whether there was an input to return to",
        ),
        refused("YY_FLUSH_BUFFER", Steers, FLUSH),
        refused("yy_flush_buffer", Steers, FLUSH),
        refused("YY_FATAL_ERROR", Prints, FATAL),
        refused("yy_fatal_error", Prints, FATAL),
        refused("yy_flex_debug", Reads, "`yyset_debug(on)` switches the trace of `%option debug`"),
        refused("yyget_text", Reads, GETTERS),
        refused("yyget_leng", Reads, GETTERS),
        refused("yyget_lineno", Reads, GETTERS),
        refused("yyget_column", Reads, GETTERS),
        refused("YY_NULL", Reads, ENDINGS),
        refused("YY_BREAK", Reads, ENDINGS),
        yacc("yylexer", C::Lexer, Value, Changes),
        yacc("yynerrs", C::Errors, Value, Reads),
        yacc("yychar", C::Lookahead, Value, Reads),
        yacc("YYEMPTY", C::NoLookahead, Value, Reads),
        yacc("yydebug", C::Debug, Value, Reads),
        yacc("YYRECOVERING", C::Recovering, Command, Reads),
        yacc("yyerrok", C::Errok, Command, Changes),
        yacc("yyclearin", C::Clearin, Command, Steers),
        yacc("YYERROR", C::Error, Command, Leaves),
        yacc("YYACCEPT", C::Accept, Command, Leaves),
        yacc("YYABORT", C::Abort, Command, Leaves),
        yacc("YYNOMEM", C::NoMemory, Command, Leaves),
        yacc("YYBACKUP", C::Backup, Call, Leaves),
    ]
};

#[test]
fn every_word_is_found_under_its_own_name() {
    for word in WORDS {
        assert_eq!(find(word.name, word.tool.unwrap_or(Tool::Lex)), Some(word));
    }
    assert_eq!(find("ECHO", Tool::Yacc), None);
}
