//! IELR(1) and canonical LR(1), held against bison and against each other.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use grammar::automaton::limits::Budget;
use grammar::automaton::{Method, StateId, flow, ielr, lr0};
use grammar::model::{Grammar, RuleId};
use grammar::tables::{Action, DefaultReductions, Lr};

use crate::grammars::{self, seeds};

const TYPES: [(Method, &str); 2] = [(Method::Ielr, "ielr"), (Method::Lr1, "canonical-lr")];

const NOT_LALR: &str = "%% s: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";

fn has_bison() -> bool {
    let found = Command::new("bison").arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI needs bison");
    if !found {
        eprintln!("skipped: bison is not installed");
    }
    found
}

/// For each state, lines of "symbol action", with the actions that lost a conflict in brackets.
type Report = Vec<BTreeSet<String>>;

fn bisons(file: &Path, lr_type: &str) -> Option<Report> {
    let dir = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison.arg(format!("-Flr.type={lr_type}")).arg("-Flr.default-reduction=accepting");
    bison.args(["-Wnone", "--report=state", "--report-file=report", "-o", "parser.c"]);
    bison.arg(file).env("LC_ALL", "C").current_dir(&dir).output().unwrap();
    let report = std::fs::read_to_string(dir.path().join("report")).ok()?;
    let mut states: Report = Vec::new();
    for line in report.lines().skip_while(|&line| line != "State 0") {
        if line.starts_with("State ") {
            states.push(BTreeSet::new());
        } else if let Some((symbol, action)) = line.trim().rsplit_once("  ") {
            let kinds = ["shift,", "go to", "reduce", "[reduce", "error (", "accept"];
            if kinds.iter().any(|kind| action.starts_with(kind)) {
                let action = action.split(" (").next().unwrap();
                states.last_mut().unwrap().insert(format!("{} {action}", symbol.trim()));
            }
        }
    }
    Some(states)
}

fn ours(grammar: &Grammar, method: Method) -> Report {
    let lr = Lr::build(grammar, method, DefaultReductions::Accepting).unwrap().pruned();
    let name = |symbol| match &grammar.symbols[symbol].alias {
        Some(alias) => format!("{alias:?}"),
        None => grammar.name(symbol).to_owned(),
    };
    let show = |action| match action {
        Action::Shift(state) => format!("shift, and go to state {state}"),
        Action::Reduce(rule) => format!("reduce using rule {rule}"),
        Action::Error => "error".to_owned(),
    };
    let mut report: Report = Vec::new();
    for row in lr.table.rows.iter() {
        let actions =
            row.actions().into_iter().map(|(on, it)| format!("{} {}", name(on), show(it)));
        let gotos = row.gotos.iter().map(|&(on, to)| format!("{} go to state {to}", name(on)));
        let accept = row.default.map(|_| "$default accept".to_owned());
        report.push(actions.chain(gotos).chain(accept).collect());
    }
    for conflict in &lr.table.conflicts {
        let chosen = lr.table.rows[conflict.state].action(conflict.token);
        let lost = conflict.reductions.iter().map(|&rule| Action::Reduce(rule));
        report[conflict.state.0 as usize].extend(
            lost.filter(|&it| it != chosen)
                .map(|it| format!("{} [{}", name(conflict.token), show(it))),
        );
    }
    report
}

/// Leaves out what the two reports merely write differently.
fn comparable(report: Report) -> Report {
    let state = |lines: BTreeSet<String>| {
        let errors: Vec<String> =
            lines.iter().filter_map(|line| Some(line.strip_suffix("error")?.to_owned())).collect();
        // bison lists the reductions that `%nonassoc` overrides in one of several ways.
        let overridden = |line: &String| {
            line.contains("reduce using") && errors.iter().any(|token| line.starts_with(token))
        };
        let mid_rule = |line: &String| line.replace("$@", "@");
        lines.iter().filter(|line| !overridden(line)).map(mid_rule).collect()
    };
    report.into_iter().map(state).collect()
}

fn first_difference(ours: Report, bisons: Report) -> Option<String> {
    let (ours, bisons) = (comparable(ours), comparable(bisons));
    let differing = ours.iter().zip(&bisons).enumerate().find(|(_, (a, b))| a != b);
    let counts = format!("{} states against bison's {}", ours.len(), bisons.len());
    match differing {
        Some((state, (a, b))) => {
            let (only_ours, only_bisons) = (a - b, b - a);
            Some(format!("{counts}; state {state} has {only_ours:?}, bison's {only_bisons:?}"))
        }
        None => (ours.len() != bisons.len()).then_some(counts),
    }
}

fn states(grammar: &Grammar, method: Method) -> usize {
    grammars::tables(grammar, method).table.rows.len()
}

#[test]
fn random_grammars_get_bisons_states_numbers_and_actions() {
    if !has_bison() {
        return;
    }
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("random.y");
    let mut split = 0;
    for seed in seeds(200) {
        let (text, grammar) = grammars::random(seed);
        // Running bison takes most of the time, so most grammars that need no split are passed over.
        let needs_split = states(&grammar, Method::Ielr) > states(&grammar, Method::Lalr);
        split += usize::from(needs_split);
        std::fs::write(&file, &text).unwrap();
        for (method, name) in TYPES.into_iter().filter(|_| needs_split || seed % 8 == 0) {
            let difference = first_difference(ours(&grammar, method), bisons(&file, name).unwrap());
            assert_eq!(difference, None, "{name}, seed {seed}:\n{text}");
        }
    }
    assert!(split >= 20, "only {split} grammars needed a split");
}

#[test]
#[ignore = "needs a folder of grammars, named by RYACC_GRAMMARS"]
fn a_folder_of_grammars_gets_bisons_tables() {
    let mut differences = 0;
    for file in grammars::folder() {
        let Some(grammar) = grammars::try_read(&std::fs::read(&file).unwrap()) else {
            println!("{}: not read", file.display());
            continue;
        };
        for (method, name) in TYPES {
            let verdict = match Lr::build(&grammar, method, DefaultReductions::Accepting) {
                Err(refusal) => refusal.message,
                Ok(lr) => match bisons(&file, name) {
                    None => "bison gives no report".to_owned(),
                    Some(bisons) => first_difference(ours(&grammar, method), bisons)
                        .inspect(|_| differences += 1)
                        .unwrap_or(format!("the same {} states", lr.pruned().table.rows.len())),
                },
            };
            println!("{}, {name}: {verdict}", file.display());
        }
    }
    assert_eq!(differences, 0);
}

/// Whether, after every viable prefix, `merged` does whatever `canonical` does.
fn acts_like(merged: &Lr, canonical: &Lr) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(StateId::START, StateId::START)];
    while let Some((a, b)) = pending.pop() {
        if seen.insert((a, b)) {
            let (row, exact) = (&merged.table.rows[a], &canonical.table.rows[b]);
            pending.extend(exact.gotos.iter().map(|&(on, to)| (row.goto(on).unwrap(), to)));
            for (token, action) in exact.actions() {
                match (row.action(token), action) {
                    (Action::Shift(a), Action::Shift(b)) => pending.push((a, b)),
                    (a, b) if a == b => {}
                    _ => return false,
                }
            }
        }
    }
    true
}

#[test]
fn ielr_acts_like_canonical_lr_where_lalr_does_not() {
    let mut lalr_differs = 0;
    for seed in seeds(500) {
        let (text, grammar) = grammars::random(seed);
        let [lalr, ielr, canonical] =
            [Method::Lalr, Method::Ielr, Method::Lr1].map(|it| grammars::tables(&grammar, it));
        assert!(acts_like(&ielr, &canonical), "seed {seed}:\n{text}");
        lalr_differs += usize::from(!acts_like(&lalr, &canonical));
    }
    assert!(lalr_differs >= 20, "LALR differed on only {lalr_differs} grammars");
}

#[test]
fn one_split_removes_the_conflicts_of_merging() {
    let grammar = grammars::read(NOT_LALR);
    let counts = [Method::Lalr, Method::Ielr, Method::Lr1].map(|method| {
        let table = grammars::tables(&grammar, method).table;
        (table.rows.len(), table.reduce_reduce())
    });
    assert_eq!(counts, [(14, 2), (15, 0), (15, 0)]);
}

#[test]
fn kernel_items_have_the_lookaheads_of_their_copy() {
    let grammar = grammars::read(NOT_LALR);
    let lr = grammars::tables(&grammar, Method::Lr1);
    let lookaheads = flow::kernel_lookaheads(&grammar, &lr.automaton);
    let after = |prefix: &str| {
        let step = |state: StateId, symbol| lr.automaton.states[state].target(symbol).unwrap();
        let state = grammars::symbols(&grammar, prefix).into_iter().fold(StateId::START, step);
        assert_eq!(lr.automaton.states[state].reductions, [RuleId(5), RuleId(6)]);
        lookaheads[state].iter().flat_map(|set| set.iter()).collect::<Vec<_>>()
    };
    assert_eq!(after("a c"), grammars::symbols(&grammar, "d e"));
    assert_eq!(after("b c"), grammars::symbols(&grammar, "e d"));
}

#[test]
fn splitting_stops_when_its_steps_are_spent() {
    let grammar = grammars::read(NOT_LALR);
    let lr0 = lr0::automaton(&grammar).unwrap();
    let refusal = ielr::within(&grammar, &lr0, Budget::of(&grammar, 100)).unwrap_err();
    assert_eq!(
        refusal.message,
        "the grammar is over the limit of 100 steps in splitting LR states"
    );
}

#[test]
fn a_canonical_automaton_of_exponential_size_is_refused() {
    // Each level may or may not add its token to what follows the next, so sets double.
    let tokens: String = (0..20).map(|n| format!(" T{n}")).collect();
    let levels: String =
        (0..20).map(|n| format!("l{n}: 'a' l{0} o{n} | 'b' l{0}; o{n}: | T{n};", n + 1)).collect();
    let grammar = grammars::read(&format!("%token{tokens}\n%%\n{levels} l20: 'c';"));
    let refusal = Lr::build(&grammar, Method::Lr1, DefaultReductions::Accepting).unwrap_err();
    assert_eq!(refusal.message, "the grammar is over the limit of 100000 LR states");
    assert_eq!(states(&grammar, Method::Ielr), states(&grammar, Method::Lalr));
}
