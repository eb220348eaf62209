/* Every word that an action can use. Each line of standard input is parsed on its own. */
%{
#[derive(Debug)]
pub struct Pair { pub count: u32 }

impl From<std::num::ParseIntError> for ParseError {
    fn from(error: std::num::ParseIntError) -> ParseError {
        SyntaxError::new(error).into()
    }
}

fn yyerror(error: &SyntaxError, log: &mut Vec<String>, line: &str, count: u32) {
    log.push(format!("error {} {:?} at {} of {}, count {}", error, error.expected, error.column, line.len(), count));
}
%}
%define parse.error detailed
%define api.prefix {calc}
%param { log: &mut Vec<String> }
%parse-param { line: &'a str } { count: u32 }
%initial-action { log.push(format!("start {}", count)); }
%union { text: String, number: i64, slice: &'a str, list: Vec<String> }
%token <text> type
%token <number> NUM
%token ARROW "=>"
%type <number> all sum sum.rest term
%type <list> names
%type <slice> slice
%%
all      : items                { $$ = i64::from(count); log.push(format!("{} errors in {}", yynerrs, @$)); }
         ;
items    : item { count += 1; } items
         | %empty
         ;
item     : sum ';'              { log.push(format!("sum {} at {}-{}, item {count}", $1, @1.start, @1.end)); }
         | '[' names ']'        { log.push($2.join("+")); let count = count * 2; log.push(format!("{:?}", Pair { count })); }
         | '{' items '}'
         | '<' slice '>'        { log.push($slice.to_string()); }
         | "=>" type            { let number: i64 = $2.parse()?; log.push(number.to_string()); }
         | 'A'                  { YYACCEPT; }
         | 'B'                  { YYABORT; }
         | 'E'                  { yyerror(format!("{} refused", yytext)); YYERROR; }
         | 'R'                  { let twice = |n: i64| { return 2 * n; }; return Ok(twice(count as i64)); }
         | error ';'            { log.push(format!("recovered {}-{} {} {:?}", @1.start, @2.end, YYRECOVERING(), yychar)); yyerrok; }
         ;
slice    : NUM NUM              { $$ = &line[@1.start..@2.end]; }
         ;
names    : type names           { $2.insert(0, $1); $$ = $2; }
         | ',' names            { $$ = $2; }
         | %empty
         ;
sum      : term sum.rest        { $$ = $2; }
         ;
sum.rest : '+' term <number>{ $$ = $<number>0 + $2; } sum.rest    { $$ = $4; }
         | '-' term <number>{ $$ = $<number>0 - $2; } sum.rest    { $$ = $4; }
         | %empty                                                 { $$ = $<number>0; }
         ;
term     : NUM
         | '(' sum ')'          { $$ = $2; }
         ;
%%
struct Characters<'a>(&'a [u8], usize);

impl<'a> Lexer for Characters<'a> {
    fn yylex(&mut self, yylval: &mut YYSTYPE, _log: &mut Vec<String>) -> Token {
        self.1 += 1;
        match self.0.get(self.1 - 1).cloned().unwrap_or(0) {
            digit @ b'0'..=b'9' => { yylval.number = i64::from(digit - b'0'); Token::NUM }
            letter @ b'a'..=b'z' => { yylval.text = char::from(letter).to_string(); Token::r#type }
            b'=' => Token::ARROW,
            b'!' => Token::from(256),
            other => Token::from(other),
        }
    }

    fn text(&self) -> &[u8] {
        self.0.get(self.1 - 1..self.1).unwrap_or(&[])
    }

    fn location(&self) -> YYLTYPE {
        YYLTYPE { first_line: 1, last_line: 1, first_column: self.1, last_column: self.1 + 1, start: self.1 - 1, end: self.1 }
    }
}

pub fn main() {
    for line in std::io::stdin().lines() {
        let (line, mut log) = (line.unwrap(), Vec::new());
        let parse = |log: &mut Vec<String>| calcparse(Characters(line.as_bytes(), 0), log, &line, 0).map_err(|error| error.to_string());
        let result = match line.starts_with("{{") {
            true => std::thread::scope(|scope| scope.spawn(|| parse(&mut log)).join().unwrap()),
            false => parse(&mut log),
        };
        println!("{:?} {:?}", result, log);
    }
}
