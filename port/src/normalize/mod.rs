//! Rewrites the C that has no direct counterpart in Rust into C that has.
//!
//! Each pass takes a typed program and leaves one that behaves alike, or warns where it does not.
//! None fails: what a pass cannot rewrite stays, and is reported when it is lowered. Each says what
//! it needs and what holds after it. Passes that do not need each other may change places.

mod callbacks;
mod calls;
mod conditions;
mod cursors;
mod hooks;
mod late_errors;
mod links;
mod locations;
mod records;
mod sharing;
mod simplify;
mod stale;
mod streams;
mod tags;
mod variadic;
mod yylval;
mod yytext;

use crate::c::unit::Project;
use crate::hir::Program;

pub use tags::Tags;

/// Returns the changes that the grammar's declarations need.
pub fn normalize(program: &mut Program, project: &Project) -> Tags {
    // Who calls whom. This comes first because it adds and renames functions, and later passes know
    // the hooks by name and must see every body.
    variadic::rewrite(program);
    if let Some(file) = project.grammar.or(project.scanner) {
        callbacks::number_functions(program, file);
    }
    hooks::complete(program, project);
    late_errors::report_after_parse(program, project);
    conditions::defer_begins(program, project);

    // Semantic values. This settles the `%union`, which the passes on records then leave alone.
    tags::report_unset_values(program, project);
    yylval::name_members(program);
    let tags = tags::settle(program, project);
    yylval::share_with_parser(program, project, &tags);

    // Records. Only the first can count on C's layout, since each changes it.
    records::merge_cast_structs(program);
    records::merge_union_members(program);
    records::open_last_arrays(program);

    // What the scanner and libc do behind the scenes, spelt out as assignments and calls. From here
    // on, whatever changes a variable is in the program.
    locations::share_with_parser(program);
    streams::expose_memory_streams(program);
    streams::drop_buffer_handles(program);
    streams::restart_after_seeks(program);

    // Tests, copies and steps that mean nothing in Rust, but would get a pointer a heavier form.
    simplify::drop_allocation_checks(program);
    simplify::make_constants(program);
    simplify::make_flags(program);
    simplify::drop_parameter_copies(program);
    simplify::drop_last_steps(program);

    // Addresses, put where the analysis can follow them.
    links::split_member_pointers(program);
    calls::lift_choices(program);
    calls::expose_end_pointers(program);
    calls::expose_comparisons(program);

    // Strings come last, since all of the above can change how they flow. Each of these makes plain
    // what the next has to see.
    cursors::make_indexes(program);
    yytext::copy_where_written(program);
    sharing::share_strings(program);
    tags
}
