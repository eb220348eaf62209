//! For programs from `ryacc build` and `run`: a panic names its place in the spec.

/// Where a piece of generated code starts, where it starts in the spec, and whether it is a copy.
type Piece = (u32, u32, u32, u32, bool);
// if never

/// For each generated file, its spec and its pieces. The command writes the real one.
static FILES: &[(&str, &str, &[Piece])] = &[];
// end

pub fn name_the_specs() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let payload = panic.payload();
        let message = payload
            .downcast_ref::<&str>()
            .copied()
            .or(payload.downcast_ref::<String>().map(String::as_str));
        match panic.location().and_then(in_spec) {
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

fn in_spec(location: &std::panic::Location<'_>) -> Option<String> {
    let (_, spec, pieces) = FILES.iter().find(|file| file.0 == location.file())?;
    let &(_, start, line, column, is_copy) =
        pieces.iter().rfind(|piece| piece.0 == location.line() && piece.1 <= location.column())?;
    Some(format!(
        "{}:{}:{}",
        spec,
        line,
        if is_copy { column + location.column() - start } else { column }
    ))
}
