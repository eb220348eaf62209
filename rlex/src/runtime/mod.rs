//! The run-time half of a generated scanner. See [`shared::runtime`] for the rules that it obeys.
//!
//! The files are [`Template`]s, pasted into one module, so each brings its siblings in within an
//! `if never` region. Here they are compiled with every region in, which is the scanner that
//! [`crate::interpret`] runs; of two regions that exclude each other, one is under `cfg(false)`.
//!
//! Generated code allows no `dead_code`, so each private item stands in a region that is pasted
//! only with its callers. Public methods stay whatever the spec says: other modules may call them.

pub mod automaton;
pub mod failure;
pub mod input;
pub mod keywords;
pub mod lines;
pub mod matcher;
pub mod memo;
pub mod output;
pub mod runs;
pub mod scanner;
pub mod sink;
pub mod stream;
pub mod tables;

use shared::features;
use shared::output::Template;

features! {
    /// What a spec needs of the run-time code and of the emitter's templates.
    pub struct Features {
        /// It has a `%grammar`.
        grammar,
        /// It has `%param`s, or its grammar gives it some.
        params,
        /// It may use only `core` and `alloc`.
        nostd,
        /// It can be fed its input in chunks.
        push,
        /// It can have a reader and a writer.
        streams,
        /// Its actions also run on a scanner that cannot. Implies `streams`.
        generic,
        /// The values of its tokens borrow from the input. Excludes `streams`.
        borrows,
        /// They do so as strings, so that it scans nothing else. Implies `borrows`.
        strings,
        /// A token can end within a character.
        splits,
        /// It fails with its grammar's `ParseError`, and not with an `io::Error`.
        typed,
        /// An action has a `?`. Implies `typed`.
        tries,
        /// Lines and locations can be asked for.
        lines,
        /// `yylineno` is a plain variable. Implies `lines`.
        manual,
        /// The default rule's newlines are left out of `yylineno`. Implies `lines`.
        uncounted,
        /// `yylloc` is a variable, which actions may change. Implies `lines`.
        yylloc,
        yymore,
        reject,
        /// Some rule can match and consume nothing.
        still,
        /// Some rule has `^`, so that tokens start in other states at the start of a line.
        anchored,
        /// Some rule has trailing context.
        context,
        /// In some rule with trailing context, only the text has a fixed length.
        head,
        /// In some rule with trailing context, neither part has.
        varies,
        /// The scanner can back up without bound, and must remember to stay linear.
        memo,
        debug,
        /// It has a `yywrap`, and calls `input()`.
        wraps,
        /// It has an `<<EOF>>` rule.
        ends,
        /// The default rule can match, and is an error.
        jams,
        /// The default rule can match, and takes whole stretches of text at once.
        stretches,
        /// It prints, so standard output is flushed before every read.
        flush,
        /// It holds output back.
        holds,
        /// Some of that is from `print!`. Implies `holds`.
        puts,
        /// Some actions are compiled in groups.
        groups,
        /// It has direct code.
        direct,
        /// The table matches more than the last token of a buffer, so it has a fast path.
        plain,
        /// Direct code calls `run`.
        vectors,
        /// Direct code calls `run_of_pairs`.
        pairs,
        /// Direct code calls `run_in_range`.
        words,
        /// Direct code calls `short_run`.
        bytes,
        /// Direct code calls `within`.
        ranges,
        /// Direct code has tables made by `set`.
        sets,
        /// Direct code looks keywords up.
        keywords,
        /// Direct code hands the first byte of some tokens to their action.
        first,
        /// Some tokens come with the parser's number for them. Implies `grammar`.
        symbols,
    }
}

pub const SCANNER: Template<Features> = Template::new(include_str!("scanner/mod.rs"));
pub const OUTPUT: Template<Features> = Template::new(include_str!("output.rs"));
pub const STREAM: Template<Features> = Template::new(include_str!("stream.rs"));
pub const FAILURE: Template<Features> = Template::new(include_str!("failure.rs"));
pub const MATCHING: Template<Features> = private(include_str!("scanner/matching.rs"));
pub const SINK: Template<Features> = private(include_str!("sink.rs"));
pub const INPUT: Template<Features> = private(include_str!("input.rs"));
pub const LINES: Template<Features> = private(include_str!("lines.rs"));
pub const AUTOMATON: Template<Features> = private(include_str!("automaton.rs"));
pub const MATCHER: Template<Features> = private(include_str!("matcher.rs"));
pub const MEMO: Template<Features> = private(include_str!("memo.rs"));
pub const TABLES: Template<Features> = private(include_str!("tables.rs"));
pub const RUNS: Template<Features> = private(include_str!("runs.rs"));
pub const KEYWORDS: Template<Features> = private(include_str!("keywords.rs"));

const fn private(file: &'static str) -> Template<Features> {
    Template::new(file).private()
}
