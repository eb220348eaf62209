//! The flags of flex 2.6.4 that are not among rlex's own. docs/commands.md says why.

use shared::flags::Effect::{Cancels, Needless, Only, Refused};
use shared::flags::Takes::{Attached, Nothing, Optional, Value};
use shared::flags::{Dialect, flag, is_header};

pub const FLEX: Dialect = Dialect {
    flags: &[
        flag("--default", Nothing, Cancels("--nodefault")),
        flag("--nodebug", Nothing, Cancels("--debug")),
        flag("--nomain", Nothing, Cancels("--main")),
        flag("--noreject", Nothing, Cancels("--reject")),
        flag("--noyymore", Nothing, Cancels("--yymore")),
        flag("--warn", Nothing, Cancels("--nowarn")),
        flag("--yywrap", Nothing, Cancels("--noyywrap")),
        flag("-C", Optional(is_compression), Only(is_compression, "it takes letters, as in -Cf")),
        flag(TABLES, Nothing, Needless),
        flag(READING, Nothing, Needless),
        flag(C_INTERFACE, Nothing, Needless),
        flag(FUNCTIONS, Nothing, Needless),
        flag("--header-file", Optional(is_header), Needless),
        flag("-b --backup -p --perf-report -T --trace --hex", Nothing, Needless),
        flag("--backup-file --preproc", Value, Needless),
        flag("-c --unsafe-no-m4-sect3-escape", Nothing, Needless),
        flag("-+ --c++ --yyclass", Attached, Refused(RUST)),
        flag("-S --skel", Attached, Refused("rlex has no skeletons; it writes Rust")),
        flag("-D", Attached, Refused("it defines a macro for C; give `--cfg` to rustc instead")),
        flag("--tables-file --tables-verify", Attached, Refused(NO_TABLES_FILE)),
    ],
    own: "--check --code --color --completions --json --man --noinput --warnings",
    extensions: &["l", "ll", "lpp", "lex", "flex"],
};

const TABLES: &str = "-f --full -F --fast -7 --7bit -8 --8bit --align --noalign --ecs --noecs \
    --meta-ecs --nometa-ecs";
const READING: &str = "-B --batch -I --interactive --always-interactive --never-interactive --read";
const C_INTERFACE: &str = "-R --reentrant --noreentrant --bison-bridge --bison-locations --array \
    --pointer --stack --stdinit --nostdinit --nounistd";
const FUNCTIONS: &str = "--noinput --nounput --noyy_push_state --noyy_pop_state --noyy_top_state \
    --noyy_scan_buffer --noyy_scan_bytes --noyy_scan_string --noyyget_column --noyyset_column \
    --noyyget_extra --noyyset_extra --noyyget_in --noyyset_in --noyyget_leng --noyyget_lineno \
    --noyyset_lineno --noyyget_lloc --noyyset_lloc --noyyget_lval --noyyset_lval --noyyget_out \
    --noyyset_out --noyyget_text";

const RUST: &str = "rlex writes Rust, where a scanner is always a `Scanner` value";
const NO_TABLES_FILE: &str = "the tables are always part of the generated file";

fn is_compression(letters: &str) -> bool {
    letters.chars().all(|letter| "aefFmr".contains(letter))
}
