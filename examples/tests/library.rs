//! The generated code, as the user of a library meets it.

use ryacc_example::formula::{ParseError, Token};
use ryacc_example::settings::Value;
use ryacc_example::{evaluate, read_settings, tokens};

#[test]
fn both_grammars_give_their_values() {
    assert_eq!(evaluate("-(1 + 2) * 4 - 1 / 2").unwrap(), -12.5);

    let settings = read_settings("größe = 10; # a comment\npaths = [a []];").unwrap();
    let word = |text: &str| Value::Word(text.to_owned());
    assert_eq!(settings.len(), 2);
    assert_eq!(settings["größe"], word("10"));
    assert_eq!(settings["paths"], Value::List(vec![word("a"), Value::List(Vec::new())]));
}

#[test]
fn an_error_is_a_value_with_a_span() {
    let Err(ParseError::Syntax(error)) = evaluate("1 +\n 2 30.5") else { panic!("no error") };
    assert_eq!((error.line, error.column, error.span.clone()), (2, 4, 7..11));
    assert_eq!((error.token, error.text.as_str()), (Some(Token::NUMBER), "30.5"));
    assert!(error.expected.contains(&Token::from('*')) && error.expected.contains(&Token::YYEOF));
}

#[test]
fn errors_pass_through_the_question_mark() {
    fn twice(text: &str) -> Result<f64, Box<dyn std::error::Error + Send + Sync>> {
        Ok(2.0 * evaluate(text)?)
    }
    assert_eq!(
        twice("1 +").unwrap_err().to_string(),
        "1:4: syntax error, unexpected end of file, expecting number or '-' or '('"
    );
}

#[test]
fn recovery_collects_every_error_with_spans_in_bytes() {
    let text = "größe = = 1;\nfine = 2;\nlast élan;";
    let errors = read_settings(text).unwrap_err();
    let found: Vec<_> =
        errors.iter().map(|error| (error.line, &text[error.span.clone()])).collect();
    assert_eq!(found, [(1, "="), (3, "élan")]);
    assert_eq!(errors[0].span, 10..11);
}

#[test]
fn tokens_can_be_iterated_over() {
    let expected = [(Token::NUMBER, 0..3), (Token::from('*'), 4..5), (Token::NUMBER, 5..7)];
    assert_eq!(tokens("1.5 *20 ").unwrap(), expected);
}
