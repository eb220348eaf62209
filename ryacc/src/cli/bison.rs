//! The flags of bison 3.8.2 that are not among ryacc's own. docs/commands.md says why.

use shared::flags::Effect::{Needless, Only, Refused};
use shared::flags::Takes::{Attached, Nothing, Optional, Value};
use shared::flags::{Dialect, flag, is_header};

pub const BISON: Dialect = Dialect {
    flags: &[
        flag("-d -y --yacc --fixed-output-files -k --token-table --locations", Nothing, Needless),
        flag("-H --header --defines", Optional(is_header), Needless),
        flag("-M --file-prefix-map --style", Value, Needless),
        flag("-T --trace", Attached, Needless),
        flag("-L --language", Value, Only(|name| name.eq_ignore_ascii_case("rust"), RUST)),
        flag("-S --skeleton", Value, Only(|name| name == "yacc.c", NO_SKELETONS)),
        flag("-x --xml", Attached, Refused(NO_XML)),
        flag("-u --update", Nothing, Refused(NO_UPDATE)),
        flag("--print-datadir --print-localedir", Nothing, Refused(NO_FOLDERS)),
    ],
    own: "--completions --man --strip-actions",
    extensions: &["y", "yy", "ypp", "yacc", "cfg"],
};

const RUST: &str = "ryacc writes Rust";
const NO_SKELETONS: &str = "ryacc has no skeletons; `%glr-parser` in the grammar asks for GLR";
const NO_XML: &str = "`ryacc explain G.y --method lalr --format json` gives the states as data";
const NO_UPDATE: &str = "ryacc reads the deprecated forms as they are, and never changes a spec";
const NO_FOLDERS: &str = "ryacc is one file, with no data or translations beside it";
