//! The run-time files as templates, and what decides which parts of them a parser gets.

use shared::features;
use shared::output::Template;

features! {
    pub struct Features {
        /// The parser is an LR parser that runs by table.
        tables,
        /// It is an LR parser in direct code.
        direct,
        /// It tries each lookahead before it reduces on it.
        lac,
        /// It has several start symbols.
        entries,
        /// A nonterminal derives itself.
        cyclic,
        /// An empty rule can overwrite a state that another reduction has taken off the stack.
        overwrites,
        error_rules,
        repair,
        panic,
        /// It can stop to wait for a token.
        push,
        /// It splits at conflicts.
        glr,
        /// A rule of a GLR parser has `%merge`.
        merges,
        /// An action of a GLR parser can tell how far the lexer has got.
        recalls,
        /// A GLR parser has no locations, and so notes where each symbol starts, for an ambiguity.
        marks,
        trace,
        locations,
        /// Of those, its actions read only the byte offsets.
        offsets,
        /// It lets its scanner hold output back.
        holds,
        /// It has stacks of values.
        stacks,
        /// An action of an LR parser uses `$0` or the like.
        below,
        /// Its actions are compiled in groups.
        groups,
        /// An action can change the lookahead.
        watches,
        /// It can throw away a token whose value is to be dropped.
        discards,
        /// An action uses `yydebug`.
        debug,
        /// An action uses `yyerrok`.
        resumes,
        /// An action uses `YYRECOVERING()`.
        recovering,
        /// An action uses `YYABORT`.
        aborts,
        /// An action uses `YYBACKUP`.
        backs,
        /// An action assigns `yychar`, or uses that.
        gives,
        /// It may use only `core` and `alloc`.
        nostd,
        /// It has an `api.error.type`.
        user,
        /// Its tokens borrow from the input.
        borrows,
        /// The type of a token may have no default.
        slots,
        /// It can take its tokens from an iterator.
        iterator,
        /// An action calls `yyerror`.
        reports,
        /// A token is a character.
        literals,
        /// Messages name tokens.
        detailed,
        /// The grammar has no `yyerror`.
        prints_errors,
        /// A token's number is too large for a table.
        large_numbers,
        /// A token is a character beyond ASCII.
        characters,
    }
}

type File = Template<Features>;

pub const ERRORS: File = Template::new(include_str!("errors.rs"));
pub const TOKEN: File = Template::new(include_str!("token.rs"));
pub const ITERATOR: File = Template::new(include_str!("iterator.rs"));
pub const FIELDS: File = Template::new(include_str!("fields.rs"));

pub const USER: File = Template::new(include_str!("user.rs")).private();
pub const AHEAD: File = Template::new(include_str!("ahead.rs")).private();
pub const AHEAD_PANIC: File = Template::new(include_str!("ahead_panic.rs")).private();
pub const AHEAD_REPAIR: File = Template::new(include_str!("ahead_repair.rs")).private();
pub const DESCENT: File = Template::new(include_str!("descent.rs")).private();
pub const DRIVER: File = Template::new(include_str!("driver.rs")).private();
pub const LOSS: File = Template::new(include_str!("loss.rs")).private();
pub const PANIC_MODE: File = Template::new(include_str!("panic_mode.rs")).private();
pub const PUSH: File = Template::new(include_str!("push.rs")).private();
pub const RECOVERY: File = Template::new(include_str!("recovery.rs")).private();
pub const REPAIR: File = Template::new(include_str!("repair.rs")).private();
pub const STEP: File = Template::new(include_str!("step.rs")).private();
pub const SYMBOLS: File = Template::new(include_str!("symbols.rs")).private();
pub const TABLES: File = Template::new(include_str!("tables.rs")).private();
pub const TRACE: File = Template::new(include_str!("trace.rs")).private();
pub const TRIAL: File = Template::new(include_str!("trial.rs")).private();
pub const VALUES: File = Template::new(include_str!("values.rs")).private();

pub const AMBIGUITY: File = Template::new(include_str!("ambiguity.rs"));
pub const BLOCK: File = Template::new(include_str!("block.rs")).private();
pub const DRAWING: File = Template::new(include_str!("glr/drawing.rs")).private();
pub const FORKS: File = Template::new(include_str!("glr/forks.rs")).private();
pub const GRAPH: File = Template::new(include_str!("glr/graph.rs")).private();
pub const PLAIN: File = Template::new(include_str!("glr/plain.rs")).private();
pub const RECALL: File = Template::new(include_str!("glr/recall.rs")).private();
pub const REPLAY: File = Template::new(include_str!("glr/replay.rs")).private();
pub const SLOTS: File = Template::new(include_str!("glr/slots.rs")).private();
pub const SPLIT: File = Template::new(include_str!("glr/split.rs")).private();
