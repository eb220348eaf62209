//! Does what the commands do, on texts in memory.

use course::read::{self, classroom};
use course::scanner::{self, Study};
use course::trace::{self, Recovery};
use course::{Format, Method, Subject, explain};
use rlex::driver::Loaded;
use ryacc::driver::{self, Goal};
use serde_json::{Value, json};
use shared::{Diagnostic, Diagnostics, Sources, Span, report};

struct Job<'a> {
    request: &'a Value,
    sources: Sources,
    diagnostics: Diagnostics,
    /// Those that have been read, each by its key in the request.
    files: Vec<(&'static str, Span)>,
}

pub fn to(request: &Value) -> Value {
    let mut job = Job {
        request,
        sources: Sources::new(),
        diagnostics: Diagnostics::new(),
        files: Vec::new(),
    };
    let text = job.run();
    let Job { sources, mut diagnostics, files, .. } = job;
    report::finish(&sources, 0, &mut diagnostics);
    let mut messages = Vec::new();
    for diagnostic in diagnostics.iter() {
        let place = diagnostic.span().and_then(|span| {
            let (key, file) =
                files.iter().find(|(_, file)| sources.file(span.start).span == *file)?;
            let offset = |at: usize| sources[Span::new(file.start, at)].encode_utf16().count();
            Some(json!({ "editor": key, "from": offset(span.start), "to": offset(span.end) }))
        });
        let rendered = report::plain(&sources, std::slice::from_ref(diagnostic));
        let message = json!({ "isError": diagnostic.is_error(), "place": place, "text": rendered.trim_end() });
        // Several stages read the same spec.
        messages.extend((!messages.contains(&message)).then_some(message));
    }
    json!({ "text": text, "messages": messages })
}

impl<'a> Job<'a> {
    fn text(&self, key: &str) -> &'a str {
        self.request[key].as_str().unwrap_or_default()
    }

    fn add(&mut self, key: &'static str, name: &str) -> Option<Span> {
        let text = self.text(key).as_bytes();
        let added = match key {
            "input" => trace::add_input(&mut self.sources, name, text),
            _ => self.sources.add(name, text),
        };
        self.diagnostics.take(added).inspect(|&file| self.files.push((key, file)))
    }

    /// None if it is blank, or no text.
    fn spec(&mut self, key: &'static str, name: &str) -> Option<Span> {
        (!self.text(key).trim().is_empty()).then(|| self.add(key, name))?
    }

    fn needs(&mut self, file: Option<Span>, what: &str) -> Option<Span> {
        self.diagnostics.take(file.ok_or_else(|| Diagnostic::error(format!("this needs {what}"))))
    }

    /// A page, or generated code.
    fn run(&mut self) -> Option<String> {
        let is_yacc = self.text("grammar").lines().any(|line| line.trim_start().starts_with("%%"));
        let grammar = self.spec("grammar", if is_yacc { "grammar.y" } else { "grammar.cfg" });
        let scanner = self.spec("scanner", "scanner.l");
        let view = self.text("view");
        let file = match view {
            "automata" | "scan" | "lex_yy.rs" => self.needs(scanner, "a scanner")?,
            _ => self.needs(grammar, "a grammar")?,
        };
        match view {
            "explain" | "trace" => self.study(file, scanner),
            "automata" => {
                let study = Study::new(&self.sources, file, &mut self.diagnostics)?;
                rlex::analysis::analyse(&self.sources, &study.spec, &mut self.diagnostics);
                self.diagnostics.take(scanner::explain(&study, Format::Html, false))
            }
            "scan" => {
                let input = (self.text("input").as_bytes(), self.add("input", "input")?);
                trace::scan(&self.sources, file, input, Format::Html, &mut self.diagnostics)
            }
            "lex_yy.rs" => self.scanner(file, grammar),
            _ => {
                let Job { sources, diagnostics, .. } = self;
                diagnostics.take(read::require_yacc(sources, file))?;
                let yacc = grammar::read::yacc(sources, file, &[], diagnostics)?;
                Some(driver::run(sources, &yacc, Goal::Generate, &[], diagnostics)?.parser?.text)
            }
        }
    }

    fn study(&mut self, grammar: Span, scanner: Option<Span>) -> Option<String> {
        let method = Method::ALL.into_iter().find(|method| method.flag() == self.text("method"));
        let (is_trace, text) = (self.text("view") == "trace", self.text("input"));
        let input = self.add("input", "input")?;
        let Job { sources, diagnostics, .. } = self;
        let written = read::either(sources, grammar, &[], diagnostics)?;
        // As `ryacc check`. In classroom notation a conflict is the lesson, and no mistake.
        if let Some(yacc) = &written.yacc {
            driver::run(sources, yacc, Goal::Check, &[], diagnostics)?;
        }
        let mut subject = Subject::new(sources, written, diagnostics)?;
        subject.arrow = "→";
        if !is_trace {
            let method =
                method.filter(|method| !matches!(method, Method::Backtrack | Method::General));
            return diagnostics
                .take(explain::explain(&subject, explain::Settings::new(method, Format::Html)));
        }
        let tokens = match scanner {
            Some(scanner) => trace::scanned_tokens(
                &subject,
                sources,
                scanner,
                (text.as_bytes(), input),
                diagnostics,
            )?,
            None => diagnostics.take(trace::named_tokens(&subject, sources, input))?,
        };
        let method = method.unwrap_or(subject.own_method());
        let recovery = Recovery::usual(&subject, method);
        let settings =
            trace::Settings { method, recovery, order: None, limit: 10, format: Format::Html };
        trace::trace(&subject, tokens, settings, diagnostics)
    }

    /// A `%grammar` means the one that has been typed, whatever name it gives.
    fn scanner(&mut self, file: Span, grammar: Option<Span>) -> Option<String> {
        let spec =
            rlex::read::read(&self.sources, file, &Default::default(), &mut self.diagnostics);
        let grammar = grammar.filter(|&it| !classroom::is_classroom(&self.sources, it));
        let grammar = match spec.grammar {
            Some(_) => {
                let file = self.needs(grammar, "a grammar in yacc's notation")?;
                Some(rlex::link::Grammar::read(&self.sources, file, &mut self.diagnostics)?)
            }
            None => None,
        };
        (!self.diagnostics.has_errors()).then_some(())?;
        let (_, code) = Loaded::of(spec, grammar).generate(&self.sources, &mut self.diagnostics)?;
        (!self.diagnostics.has_errors()).then_some(code.text)
    }
}

#[test]
fn places_count_utf16_units_and_code_is_generated() {
    let answer = to(&json!({ "view": "explain", "grammar": "S -> '𝛼' S | null" }));
    assert_eq!(
        answer["messages"][0]["place"],
        json!({ "editor": "grammar", "from": 14, "to": 18 })
    );
    let (grammar, scanner) = ("%token N\n%%\ns : N ;", "%grammar \"any.y\"\n%%\n.|\\n return N;");
    for (view, code) in [("y_tab.rs", "pub fn yyparse"), ("lex_yy.rs", "Token::N")] {
        let answer = to(&json!({ "view": view, "grammar": grammar, "scanner": scanner }));
        assert!(answer["text"].as_str().unwrap().contains(code), "{}", answer["messages"]);
    }
}
