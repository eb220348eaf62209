//! How rustc's time grows with the number of actions, as a table and as a plot.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::measure::{Job, print_head};
use crate::{Bench, tools};

const COUNTS: [usize; 5] = [50, 150, 400, 1200, 3400];

const ITEMS: &str = "%{
#[derive(Default)]
pub struct Node { name: String, kids: Vec<Node>, notes: [u64; 16] }
fn check(node: Node) -> Option<Node> { Some(node).filter(|node| !node.name.is_empty()) }
%}";

/// Each action builds a node, and may fail.
fn parser(count: usize) -> Vec<(&'static str, String)> {
    let rule = |at| {
        let node = format!(
            r#"Node {{ name: format!("{at}{{}}", $2), kids: vec![$3], notes: [{at}; 16] }}"#
        );
        format!("  | K{at} W e {{ $$ = check({node}).ok_or(ParseError::Aborted)?; }}\n")
    };
    let tokens = String::from_iter((0..count).map(|at| format!(" K{at}")));
    let grammar = format!(
        "{ITEMS}\n%token <String> W\n%type <Node> e\n%token{tokens}\n%%\n\
        e : W {{ $$ = Node {{ name: $1, ..Node::default() }}; }}\n{};\n%%\nmod lex_yy;\n\
        fn main() {{ std::hint::black_box(yyparse(lex_yy::Scanner::new(std::io::stdin())).is_ok()); }}\n",
        String::from_iter((0..count).map(rule))
    );
    let words = String::from_iter((0..count).map(|at| format!("k{at} return K{at};\n")));
    let rest = "[a-z][a-z0-9]* { yylval.W = yytext.to_string(); return W; }\n.|\\n ;\n";
    vec![("s.l", format!("%grammar \"g.y\"\n%%\n{words}{rest}")), ("g.y", grammar)]
}

/// Each action builds a node, and may return.
fn scanner(count: usize) -> Vec<(&'static str, String)> {
    let rule = |at| {
        let node = format!(
            r#"Node {{ name: format!("{at}{{}}", yytext), kids: vec![], notes: [{at}; 16] }}"#
        );
        format!("k{at} {{ all.extend(check({node})); if all.len() > {at} {{ return {at}; }} }}\n")
    };
    let rules = String::from_iter((0..count).map(rule));
    let head = "%option main\n%param { all: &mut Vec<Node> }";
    vec![("s.l", format!("{ITEMS}\n{head}\n%%\n{rules}[a-z][a-z0-9]*|.|\\n ;\n"))]
}

/// Seconds and megabytes.
fn compile(folder: &Path, root: &str, mode: &str) -> Result<(f64, f64)> {
    let job = Job::new(folder, "rustc", &[mode, "--edition=2024", "-Awarnings", root]);
    job.run_for_memory().map(|(run, megabytes)| (run.elapsed, megabytes))
}

pub fn table(bench: &Bench, plot: Option<&Path>) -> Result<()> {
    let calc = tools::generated(bench, "calc")?;
    let unit = compile(&calc, "y_tab.rs", "-O")?.0.min(compile(&calc, "y_tab.rs", "-O")?.0);
    let title = format!("rustc on many actions (calc takes {unit:.1} s with -O)");
    print_head(&title, &["Program", "Actions", "-O, s", "÷ calc", "MB", "Debug, s", "MB"]);
    let mut curves = Vec::new();
    for (name, specs) in [("Parser", parser as fn(_) -> _), ("Scanner", scanner)] {
        let (folder, mut times) = (tools::folder("scaling")?, Vec::new());
        for count in COUNTS {
            let specs = specs(count);
            specs.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;
            Job::new(&folder, bench.tools.join("rlex"), &["s.l"]).run()?;
            let root = if specs.len() == 1 { "lex_yy.rs" } else { "y_tab.rs" };
            if specs.len() > 1 {
                Job::new(&folder, bench.tools.join("ryacc"), &["g.y"]).run()?;
            }
            let (full, memory) = compile(&folder, root, "-O")?;
            let (debug, debug_memory) = compile(&folder, root, "-g")?;
            println!(
                "| {name} | {count} | {full:.1} | {:.1} | {memory:.0} | {debug:.1} | {debug_memory:.0} |",
                full / unit
            );
            times.push((full, debug));
        }
        let (full, debug) = times.into_iter().unzip();
        curves.extend([(format!("{name}, -O"), full), (format!("{name}, debug"), debug)]);
    }
    plot.map_or(Ok(()), |path| Ok(fs::write(path, drawing(&curves)?)?))
}

/// Both axes are linear, so linear growth is a straight line.
fn drawing(curves: &[(String, Vec<f64>)]) -> Result<String> {
    let step = (curves.iter().flat_map(|it| &it.1).fold(1.0, |a: f64, &b| a.max(b)) / 5.0).ceil();
    let x = |count: usize| 50 + count / 7;
    let y = |seconds: f64| (290.0 - 54.0 * seconds / step).round();
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 330" font-family="sans-serif" font-size="12">
<rect width="660" height="330" fill="white"/>
<text x="293" y="324" text-anchor="middle">actions</text>
"#,
    );
    for seconds in (0..=5).map(|line| f64::from(line) * step) {
        let y = y(seconds);
        writeln!(svg, r#"<path d="M50 {y}H540" stroke="lightgray"/>"#)?;
        writeln!(svg, r#"<text x="44" y="{y}" dy="4" text-anchor="end">{seconds} s</text>"#)?;
    }
    for count in (0..3400).step_by(500) {
        writeln!(svg, r#"<text x="{}" y="306" text-anchor="middle">{count}</text>"#, x(count))?;
    }
    for (at, (name, times)) in curves.iter().enumerate() {
        let colour = ["navy", "royalblue", "firebrick", "darkorange"][at];
        let points = Vec::from_iter(COUNTS.iter().zip(times).map(|(&n, &time)| (x(n), y(time))));
        let line = String::from_iter(points.iter().map(|(x, y)| format!("{x},{y} ")));
        writeln!(svg, r#"<polyline points="{line}" fill="none" stroke="{colour}"/>"#)?;
        for (x, y) in points {
            writeln!(svg, r#"<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>"#)?;
        }
        writeln!(svg, r#"<text x="555" y="{}" fill="{colour}">{name}</text>"#, 30 + 18 * at)?;
    }
    Ok(svg + "</svg>\n")
}
