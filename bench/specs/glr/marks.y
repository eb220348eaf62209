/* Counts the bracketings of a row of marks, modulo 2^64. */
%glr-parser
%define api.value.type {u64}
%expect 1
%%
marks : '!'                                     { $$ = 1; }
      | marks marks %merge <u64::wrapping_add>  { $$ = $1.wrapping_mul($2); }
      ;
%%
fn main() {
    let mut marks = std::iter::repeat_n(Token::from(b'!'), 200);
    println!("{}", yyparse(|_: &mut u64| marks.next().unwrap_or(Token::YYEOF)).unwrap());
}
