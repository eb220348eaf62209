//! Writes `mod yy_scanner`: the run-time code that the spec needs, and its automaton.
//!
//! The module imports nothing of the spec's, so the prelude is whole in it. The public interface
//! comes first. It is most of the file, and is not indented.

use shared::output::{Template, Writer};
use shared::{paste, runtime as common};

use super::direct::Matcher;
use super::tables;
use crate::automaton::Automaton;
use crate::runtime::{self, Features};

/// Where the parser is in another module, the import of `YYLTYPE` is the line that rustc quotes first.
const MODULE: Template<Features> = Template::new(
    r#"
    /// The rest of the file: the other methods of `Scanner`, the automaton, and what they stand on.
    #lints
    mod yy_scanner {
    #prelude
    use std::borrow::Cow;
    use std::cell::Cell; // if lines
    // if !nostd
    use std::cell::RefCell; // if streams || holds
    use std::io::{self, Read}; // if streams
    use std::io; // if !streams
    // end
    use std::ops::Range;
    // if grammar

    use super::YYLTYPE as Location; // Not found? Name the parser's module: %grammar "calc.y" y_tab
    // end

    #interface

    /// These count as used, whichever of them the program calls.
    #[used]
    static USED: () = {
        type S = Scanner<'static>;
        let _ = (S::yy_start, S::yy_push_state, S::yy_pop_state, S::yy_top_state, S::yy_at_bol, S::yy_set_bol);
        let _ = (S::yyless, S::input, S::unput::<u8>, S::yypop_buffer_state, S::yytext, S::yy_spanned);
        let _ = (S::yyleng, Text::parse::<u8>);
        // if !nostd
        type Out = Output<Usual<'static>>;
        let _ = (S::echo, S::yyout, Out::write_all, Out::write_fmt, Out::flush);
        // end
        // if streams
        let _ = (S::yyrestart::<io::Empty>, S::yypush_buffer_state::<io::Empty>, S::yyset_out::<io::Sink>);
        // else
        let _ = Source::<NoStream>::Stream;
        // end
        let _ = S::yy_scan_bytes; // if !strings
        let _ = S::yy_scan_string::<String>; // if !borrows
        let _ = S::yybytes; // if borrows
        let _ = S::yystr; // if strings
        let _ = Input::<Usual<'static>>::boundary; // if !splits
        let _ = S::yy_locate; // if lines
        // if !grammar
        let _ = |error: super::YYScanError| error.span; // if jams || nostd
        // end
        let _ = (S::yylineno, S::yyset_lineno, S::yylloc); // if lines
        // if !grammar
        let _ = (Location::START, Location::span, Location::to, Location::after); // if lines
        // end
        let _ = (S::yy_out, S::yy_echo, S::yy_release); // if holds
        let _ = S::yy_put; // if puts
        let _ = (S::feed::<String>, S::finish); // if push
        let _ = S::yymore; // if yymore
        let _ = |scanner: &mut S| scanner.yy_reject(&Tables, 0); // if reject
        let _ = |scanner: &mut S| scanner.yy_input_until(|_| true); // if wraps
        let _ = S::yyset_debug; // if debug
    };

    impl<S: Stream> Scanner<'_, S> {
        /// Takes the next token, and gives its rule.
        #[inline(always)]
        pub(super) fn yy_next(&mut self, first: &mut u8) -> Rule { // if first
        pub(super) fn yy_next(&mut self) -> Rule { // if !first
            // if reject
            if let Some(rule) = self.yy_before_match(&Tables) {
                return rule;
            }
            // end
            // if push
            if self.is_waiting() {
                let rule = self.yy_resume(&Tables);
                *first = self.yy_input.text().first().copied().unwrap_or(0); // if first
                return rule;
            }
            // end
            // if direct
            let (rule, start, end) = self.yy_direct(first); // if first
            let (rule, start, end) = self.yy_direct(); // if !first
            (self.yy_input.start, self.yy_input.next) = (start, end);
            rule
            // else
            self.yy_match(&Tables)
            // end
        }
    }

    #machinery
    } // mod yy_scanner"#,
);

/// Run-time code is written for speed, with indexing and arithmetic that its invariants make safe.
const RESTRICTIONS: &str = "clippy::indexing_slicing, clippy::arithmetic_side_effects";

pub fn emit(
    out: &mut Writer,
    automaton: &Automaton,
    matcher: Option<&Matcher>,
    features: &Features,
) {
    out.blank();
    paste!(out, MODULE, features;
        lints => out.allow(&super::lints(["unreachable_pub", RESTRICTIONS])),
        prelude => out.prelude(),
        interface => interface(out, features),
        machinery => machinery(out, automaton, matcher, features),
    );
}

/// Pastes run-time files, with a blank line before each.
macro_rules! files {
    ($out:expr, $features:expr, $($file:path),*) => {{
        $($out.blank(); paste!($out, $file, $features);)*
    }};
}

fn interface(out: &mut Writer, features: &Features) {
    files!(out, features, runtime::SCANNER, runtime::OUTPUT, runtime::FAILURE, runtime::STREAM);
    if features.lines && !features.grammar {
        files!(out, &(), common::LOCATION_FILE);
    }
    files!(out, &(), common::TEXT_FILE);
}

fn machinery(
    out: &mut Writer,
    automaton: &Automaton,
    matcher: Option<&Matcher>,
    features: &Features,
) {
    if let Some(matcher) = matcher {
        matcher.emit(out);
        files!(out, features, runtime::RUNS);
    }
    if features.keywords {
        files!(out, features, runtime::KEYWORDS);
    }
    files!(out, features, runtime::MATCHING, runtime::INPUT);
    if !features.nostd {
        files!(out, features, runtime::SINK);
    }
    if features.lines {
        files!(out, features, runtime::LINES);
    }
    files!(out, features, runtime::AUTOMATON, runtime::MATCHER);
    if features.memo {
        files!(out, features, runtime::MEMO);
    }
    files!(out, features, runtime::TABLES);
    out.blank();
    tables::emit(out, automaton, features);
}
