//! Pasted into programs from `ryacc build` and `run`, so that a panic names its place in the spec.

/// The line and column at which a piece of this file starts, its place in a spec, and whether it is
/// a copy.
type Piece = (u32, u32, (&'static str, u32, u32), bool);

fn install_for(name: &str, pieces: &'static [Piece]) {
    // `ryacc run` starts the program by a descriptor, under whose number `ps` would list it.
    const LISTED: &str = "/proc/self/comm";
    if std::fs::read_to_string(LISTED).is_ok_and(|listed| listed.trim().parse::<u32>().is_ok()) {
        let _ = std::fs::write(LISTED, name);
    }
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let payload = panic.payload();
        let message = payload
            .downcast_ref::<&str>()
            .copied()
            .or(payload.downcast_ref::<String>().map(String::as_str));
        match panic.location().and_then(|location| in_spec(pieces, location)) {
            Some(place) => {
                let thread = std::thread::current();
                eprintln!(
                    "\nthread '{}' panicked at {}:\n{}",
                    thread.name().unwrap_or("<unnamed>"),
                    place,
                    message.unwrap_or("")
                );
                let backtrace = std::backtrace::Backtrace::capture();
                if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
                    eprintln!("{}", backtrace);
                }
            }
            // `print!` panics when its reader has gone, where a C program would end quietly.
            None if message
                .is_some_and(|text| text.starts_with("failed printing to stdout: Broken pipe")) =>
            {
                std::process::exit(141)
            }
            None => usual(panic),
        }
    }));
}

fn in_spec(pieces: &[Piece], location: &std::panic::Location<'_>) -> Option<String> {
    let pieces = if location.file() == file!() { pieces } else { &[] };
    let &(_, start, (spec, line, column), is_copy) =
        pieces.iter().rfind(|piece| piece.0 == location.line() && piece.1 <= location.column())?;
    Some(format!(
        "{}:{}:{}",
        spec,
        line,
        if is_copy { column + location.column() - start } else { column }
    ))
}
