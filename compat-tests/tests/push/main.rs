//! Push parsers against `yyparse`, and scanners that are fed against those that read.

mod parsers;
mod scanners;
