fn main() {
    let mut sources = shared::Sources::new();
    let mut d = shared::Diagnostics::new();
    let file =
        shared::files::load(&mut sources, std::env::args().next_back().unwrap().as_ref()).unwrap();
    let spec = rlex::read::read(&sources, file, &Default::default(), &mut d);
    if !d.has_errors() {
        rlex::analysis::analyse(&sources, &spec, &mut d);
        println!("{{\"rules\":{}}}", spec.rules.len() + spec.end_rules.len());
    }
    shared::console::show(&sources, &d, Default::default());
    std::process::exit(d.has_errors().into());
}
