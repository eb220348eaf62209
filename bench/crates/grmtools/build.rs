use cfgrammar::yacc::YaccKind;
use lrpar::RecoveryKind;

fn main() {
    for name in ["arithmetic", "json_count", "json_tree"] {
        lrlex::CTLexerBuilder::new()
            .lrpar_config(move |parser| {
                let parser = parser.yacckind(YaccKind::Grmtools).recoverer(RecoveryKind::None);
                parser.grammar_in_src_dir(format!("{name}.y")).unwrap()
            })
            .lexer_in_src_dir(format!("{name}.l"))
            .unwrap()
            .build()
            .unwrap();
    }
}
