//! From a grammar as written to its tables, and the drivers that run them. This crate is internal:
//! it promises nothing to other users. It does no I/O.
//!
//! | Pass | Needs | Afterwards |
//! | --- | --- | --- |
//! | [`read`], with [`expand`] | A `.y` file | Plain rules without `X*` or `%rule`, with symbols and rules numbered as bison numbers them |
//! | [`model::useless`] | Any grammar | It is *reduced*, as all passes below expect |
//! | [`sets`] | | Nullable, FIRST and FOLLOW |
//! | [`automaton`] | | States, and the lookaheads of each reduction; precedence is not yet applied |
//! | [`tables`] | An automaton | One action in each cell, and a list of the cells that had several |
//! | [`conflicts`] | A table | A cause, an example and advice for each conflict |
//! | [`topdown`] | The sets | The LL(1) table, or why there is none |
//!
//! [`analysis`] runs them in order, and [`runtime`] holds the code that runs the tables.
//!
//! - A *symbol* is a *token* (or terminal) or a nonterminal. A *rule* is one alternative: a *head*
//!   and a *body*. Rule 0 is `$accept: start $end`.
//! - A *sentence* is a string of tokens that the start symbol derives. A grammar is *reduced* if each
//!   nonterminal and rule takes part in one, and *cyclic* if a nonterminal derives itself.
//! - An *item* is a rule with a dot in its body. A state's *kernel* is the items that the transition
//!   into it advanced, and its *core* is the LR(0) state that it is a copy of.
//! - A *goto* is a transition on a nonterminal. An *action* is a shift, a reduction or an error; the
//!   user's code is called an action only in `read` and `expand`, and as a *mid-rule action*.
//! - A *cell* is a state and a token. A *resolution* is a choice in one that precedence made, and a
//!   *conflict* is a cell that still has several actions after that.
//! - An *idle* rule has one symbol and no effect, so a parser can skip reducing by it.

pub mod analysis;
pub mod automaton;
pub mod conflicts;
pub mod expand;
pub mod model;
pub mod read;
pub mod runtime;
pub mod sets;
pub mod tables;
pub mod topdown;
pub mod y_output;

mod intern;
mod precedence;
