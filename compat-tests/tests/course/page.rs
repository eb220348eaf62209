//! The pages of `explain` and `trace`, in headless Chromium.

use compat_tests::{Scratch, have, testdata};
use serde_json::{Value, json};

/// Runs before the page's own script.
const WATCH: &str = "<script>const faults = []; addEventListener('error', (event) => faults.push(event.message));</script>";

/// What `script` can call. It returns its findings, to which those that every page must pass are added.
const PROBE: &str = r##"
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent).join(" ");
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const shown = (element) => element.getClientRects().length > 0;
const view = () => [
  texts("#stack code"), texts("#input code"), texts("#stepper td.now"), texts("aside .now td:first-child"),
  all("#growing g").filter(shown).map((node) => node.querySelector("text").textContent).sort().join(" "),
];
const ids = all("[id]").map((element) => element.id), known = new Set(ids);
const found = (() => { SCRIPT })();
const report = {
  found, faults,
  broken: all("[href], [src]").map((link) => link.getAttribute("href")).filter((href) => !href?.startsWith("#") || !known.has(href.slice(1))),
  repeated: ids.length - known.size,
  overflows: document.documentElement.scrollWidth > innerWidth,
};
document.documentElement.textContent = "REPORT" + encodeURIComponent(JSON.stringify(report)) + "REPORT";
"##;

/// Opens what the `ryacc` command prints, and runs `script` there.
fn visit(scratch: &Scratch, command: &[&str], script: &str) -> Value {
    let page = scratch.ryacc(&[command, &["--format", "html"]].concat()).stdout;
    let probe = format!("<script>{}</script></body>", PROBE.replace("SCRIPT", script));
    scratch.write(
        "page.html",
        page.replacen("<style>", &format!("{WATCH}<style>"), 1).replacen("</body>", &probe, 1),
    );

    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --window-size=1280,800 --user-data-dir=profile --dump-dom";
    // Chromium's sandbox does not start for root.
    let is_root = cfg!(unix) && scratch.command("id").args(["-u"]).run().stdout.trim() == "0";
    let browser =
        scratch.command("chromium").args(flags.split(' ').chain(is_root.then_some("--no-sandbox")));
    let dom = browser.args([scratch.path("page.html")]).time_limit(180).run().ok().stdout;

    let mut escapes = dom.split("REPORT").nth(1).expect("the probe has run").split('%');
    let mut bytes = escapes.next().unwrap().as_bytes().to_vec();
    for escape in escapes {
        bytes.push(u8::from_str_radix(&escape[..2], 16).unwrap());
        bytes.extend(escape[2..].bytes());
    }
    let mut report: Value = serde_json::from_slice(&bytes).unwrap();
    let found = report["found"].take();
    assert_eq!(
        report,
        json!({ "found": null, "faults": [], "broken": [], "repeated": 0, "overflows": false })
    );
    found
}

#[test]
fn the_stepper_moves_stack_input_cell_and_tree_together() {
    if !have(&["chromium"]) {
        return;
    }
    let scratch = Scratch::copy_of(testdata("textbook"));
    let script = r#"const views = [view()];
        for (let move = 0; move < 6; move++) press("ArrowRight");
        views.push(view(), texts(".marked code"));
        all("[id=next]")[0].click(); views.push(view());
        press("ArrowLeft"); views.push(view());
        press("End"); press("ArrowRight"); views.push(view());
        return views;"#;
    let handle = ["$ T * F", "+ id $", "r3", "3", "* F F T id id"];
    assert_eq!(
        visit(
            &scratch,
            &["trace", "expr.cfg", "--method", "slr", "--input", "id * id + id"],
            script
        ),
        json!([
            ["$", "id * id + id $", "s5", "", ""],
            handle,
            "T * F +",
            ["$ T", "+ id $", "r2", "2", "* F F T T id id"],
            handle,
            ["$ E", "$", "acc", "", "* + E E F F F T T T id id id"],
        ])
    );

    let script = r#"for (let move = 0; move < 4; move++) press("ArrowRight");
        const tried = view()[4]; press("End"); return [tried, view()[4]];"#;
    let trees = visit(
        &scratch,
        &["trace", "backtrack.cfg", "--method", "backtrack", "--input", "c a d"],
        script,
    );
    assert_eq!(trees, json!(["A S a b c d", "A S a c d"]));
}

#[test]
fn symbols_stay_text_and_conflicts_show_both_trees() {
    if !have(&["chromium"]) {
        return;
    }
    let (scratch, image) = (Scratch::new(), "<img/src=x>");
    scratch.write("g.cfg", format!("S -> S < S | '</script>' | '{image}' | '<!--'"));
    let script = r#"press("ArrowRight");
        const [left, right] = all("figure .tree").slice(-2).map((tree) => tree.getBoundingClientRect());
        return [view(), all("img").length, left.top === right.top && left.right < right.left, all(".diagram").length];"#;
    let found = visit(
        &scratch,
        &["trace", "g.cfg", "--input", &format!("</script> < {image} < <!--")],
        script,
    );
    assert_eq!(
        found,
        json!([["$ </script>", "< <img/src=x> < <!-- $", "r2", "2", "</script>"], 0, true, 1])
    );
}

#[test]
fn the_page_of_an_ambiguous_input_starts_with_its_trees() {
    let flags = ["--method=general", "--format=html", "--input=id + id + id"];
    let command = [&["trace", "ambiguous-expr.cfg"], &flags[..]].concat();
    let page = Scratch::copy_of(testdata("textbook")).ryacc(&command).ok().stdout;
    let places = ["with 2 parse trees", "Tree 1", "Of tree 1"].map(|text| page.find(text).unwrap());
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn the_page_of_c11_is_whole() {
    if !have(&["chromium"]) {
        return;
    }
    let scratch = Scratch::copy_of(testdata("c11"));
    let explained =
        scratch.ryacc(&["explain", "c11.y", "--method", "slr", "--format", "json"]).ok().stdout;
    let explained: Value = serde_json::from_str(&explained).unwrap();
    let [states, nonterminals] =
        ["states", "nonterminals"].map(|key| explained[key].as_array().unwrap().len());
    let script = r#"const boxes = all(".automaton .state > rect:first-child").map((box) => box.getBBox());
        const meet = (a, b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
        const centre = () => texts(".neighbours h3"), start = centre();
        all(".outgoing button")[0].click();
        return [start, centre(), texts(".incoming b"), boxes.length, all("article[id]").length, all(".diagram").length, boxes.some((a) => boxes.some((b) => meet(a, b)))];"#;
    assert_eq!(
        visit(&scratch, &["explain", "c11.y", "--method", "lalr"], script),
        json!(["State 0", "State 1", "0 ", states, states, nonterminals, false])
    );
}
