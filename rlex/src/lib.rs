//! lex for Rust. Build scripts use it through the `ryacc` crate.
//!
//! The stages serve the `rlex` and `ryacc` commands. They are not a public interface, and change
//! without notice. [`driver`] runs them in order.
//!
//! | Pass | Needs | Afterwards |
//! | --- | --- | --- |
//! | [`read`], with [`patterns`] | A `.l` file | Rules, each with its start conditions and a pattern in which no definition is left |
//! | [`link`] | The `%grammar` | Its tokens and parameters, and warnings where the two specs disagree |
//! | [`analysis`], with [`automaton`] | A spec without errors | A summary of each action, and one minimal DFA in which no match is empty |
//! | [`optimise`] | That DFA | Its compact table, and perhaps a plan for direct code |
//! | `emit` | All of these | One Rust file, with the parts of [`runtime`] that the spec needs |
//!
//! - A pattern's *head* becomes `yytext`, and its *tail* is the trailing context after `/`. A *split*
//!   says how the two are told apart.
//! - The *default rule* comes after the spec's last, and takes one character that no other does.
//! - A *situation* is a start condition, and whether a line starts there. Each has its start state.
//! - A rule *yields* if the next best match can get its turn: by `REJECT`, or because it can *stand
//!   still*, which is to match with an empty head.
//! - *Direct code* is the DFA as branches and loops. It may *give up* on any token, or be *starved*
//!   of input; the table then matches that token afresh.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod link;
#[doc(hidden)]
pub mod optimise;
#[doc(hidden)]
pub mod patterns;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod runtime;

mod emit;
