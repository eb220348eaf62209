//! The markup and the data of the stepper, which `page.js` brings to life.

use serde_json::{Value, json};

use super::Order;
use super::run::{Move, Outcome, Verb};
use crate::document::{Block, Grid, Section};
use crate::html::{grid, inline, tree};
use crate::{Method, Subject};

/// Nothing for a parser that makes no moves.
pub fn stepper(
    subject: &Subject,
    outcome: &Outcome,
    method: Method,
    table: Option<Grid>,
) -> Option<Section> {
    outcome.moves.first()?;
    let step = |step: &Move| {
        let slots = step.stack.iter().map(|slot| {
            json!([slot.symbol.0, slot.state.map(|state| state.0), slot.node.map(|node| node.0)])
        });
        json!({
            "stack": Value::from_iter(slots),
            "height": step.height,
            "input": Value::from_iter(step.input.iter().map(|token| token.0)),
            "remaining": step.remaining,
            "handle": step.act.handle,
            "cell": step.act.cell.map(|(row, column)| [row, column.0]),
            "goto": step.act.goto.zip(step.act.rule).map(|((row, _), rule)| [row.0, subject.grammar.rules[rule].head.0]),
            "rule": step.act.rule.map(|rule| subject.anchor(rule).to_string()),
            "entry": step.act.entry,
            "markup": inline(&step.act.text),
            "trouble": !matches!(step.act.verb, Verb::Shift | Verb::Reduce | Verb::Expand | Verb::Match | Verb::Accept | Verb::Split | Verb::Merge | Verb::Join),
        })
    };
    let data = json!({
        "topDown": Order::of(method) == Order::Leftmost,
        "symbols": Value::from_iter(subject.grammar.symbols.iter().map(|symbol| symbol.name.as_str())),
        "tokens": Value::from_iter(outcome.tokens.iter().map(|token| json!([token.name, token.text]))),
        "moves": Value::from_iter(outcome.moves.iter().map(step)),
    });
    // With no `<` in it, no name can end the element early.
    let data = data.to_string().replace('<', "\\u003c");
    let table = table.as_ref().map(grid).unwrap_or_default();
    let tree = outcome.trees.first().map(|content| tree::draw(content, true)).unwrap_or_default();
    let last = outcome.moves.len() - 1;
    let markup = format!(
        r#"<div id="stepper">
<div class="controls">
<button id="first" title="Home">First</button>
<button id="back" title="Left arrow">← Back</button>
<button id="next" title="Right arrow">Next →</button>
<button id="last" title="End">Last</button>
<input id="slider" type="range" min="0" max="{last}" value="0" aria-label="Move">
<output id="counter"></output>
</div>
<dl><dt>Stack</dt><dd id="stack"></dd><dt>Input</dt><dd id="input"></dd><dt>Action</dt><dd id="action" aria-live="polite"></dd></dl>
<div class="stage">{table}<div class="pane" id="growing">{tree}</div></div>
<noscript>The stepper needs scripts. The moves are listed below.</noscript>
<script type="application/json" id="trace">{data}</script>
</div>
"#
    );
    Some(Section::new("Stepper", vec![Block::Figure(markup)]))
}
