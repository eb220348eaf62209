use std::cell::Cell;
use std::cell::RefCell;
use std::fmt;
use std::io;
use std::rc::Rc;

/// What a `FILE *` is: a shared handle to an open file, or to none. Reading none reads standard
/// input, as a scanner does when `yyin` is null.
#[derive(Clone, Default)]
pub struct Stream(pub Option<Rc<RefCell<OpenFile>>>);

pub struct OpenFile {
    pub reader: Box<dyn io::Read>,
    pub writer: Box<dyn io::Write>,
    /// The file on disk, if it is one.
    pub file: Option<std::fs::File>,
    /// Bytes that were put back, the next one last.
    pub unread: Vec<u8>,
    pub at_end: bool,
    /// What has been written, if the stream is in memory.
    pub memory: Option<Vec<u8>>,
}

thread_local! {
    static STANDARD: [Stream; 3] = [
        Stream::over(io::stdin(), io::sink()),
        Stream::over(io::empty(), io::stdout()),
        Stream::over(io::empty(), io::stderr()),
    ];
}

thread_local! {
    static LAST_ERROR: Cell<i32> = Cell::default();
}

impl Stream {
    pub fn over(reader: impl io::Read + 'static, writer: impl io::Write + 'static) -> Stream {
        let (reader, writer) = (Box::new(reader), Box::new(writer));
        let (file, unread, at_end, memory) = (None, Vec::new(), false, None);
        let open = OpenFile { reader, writer, file, unread, at_end, memory };
        Stream(Some(Rc::new(RefCell::new(open))))
    }

    pub fn stdin() -> Stream {
        STANDARD.with(|streams| streams[0].clone())
    }

    pub fn stdout() -> Stream {
        STANDARD.with(|streams| streams[1].clone())
    }

    pub fn stderr() -> Stream {
        STANDARD.with(|streams| streams[2].clone())
    }

    /// Opens a file as `fopen` does. The stream is null if that fails.
    pub fn open(path: impl AsRef<[u8]>, mode: &str) -> Stream {
        let has = |letter| mode.contains(letter);
        let mut options = std::fs::OpenOptions::new();
        options.read(has('r') || has('+')).write(has('w') || has('+')).append(has('a'));
        options.create(!has('r')).truncate(has('w'));
        let handles = options.open(&*String::from_utf8_lossy(path.as_ref()));
        match handles.and_then(|file| Ok((file.try_clone()?, file.try_clone()?, file))) {
            Ok((reader, writer, file)) => {
                let stream = Stream::over(reader, writer);
                stream.with_file(|open| open.file = Some(file));
                stream
            }
            Err(error) => {
                LAST_ERROR.set(error.raw_os_error().unwrap_or(0));
                Stream(None)
            }
        }
    }

    /// A stream that keeps what is written to it.
    pub fn in_memory() -> Stream {
        let stream = Stream::over(io::empty(), io::sink());
        stream.with_file(|open| open.memory = Some(Vec::new()));
        stream
    }

    pub fn written(&self) -> Chars {
        Chars(self.with_file(|open| open.memory.clone().unwrap_or_default()))
    }

    pub fn is_null(&self) -> bool {
        self.0.is_none()
    }

    pub fn with_file<T>(&self, act: impl FnOnce(&mut OpenFile) -> T) -> T {
        match &self.0 {
            Some(open) => act(&mut open.borrow_mut()),
            None => Stream::stdin().with_file(act),
        }
    }

    /// The next byte, or -1 at the end.
    pub fn getc(&self) -> i32 {
        let mut byte = [0];
        match io::Read::read(&mut self.clone(), &mut byte) {
            Ok(1) => i32::from(byte[0]),
            _ => -1,
        }
    }

    pub fn ungetc(&self, code: i32) {
        if code != -1 {
            self.with_file(|open| {
                open.unread.push(code as u8);
                open.at_end = false;
            });
        }
    }

    /// Reads up to `size - 1` bytes of a line, as `fgets` does. Returns false at the end.
    pub fn gets(&self, line: &mut Chars, size: usize) -> bool {
        let mut bytes = Vec::new();
        while bytes.len() + 1 < size && bytes.last() != Some(&b'\n') {
            match self.getc() {
                -1 if bytes.is_empty() => return false,
                -1 => break,
                code => bytes.push(code as u8),
            }
        }
        line.put(0, bytes);
        true
    }

    /// Reads a line without its end, as `gets` does. Returns false at the end.
    pub fn get_line(&self, line: &mut Chars) -> bool {
        let found = self.gets(line, usize::MAX);
        let end = strcspn(&line, "\n");
        line[end] = 0;
        found
    }

    /// Reads a line of any length, as `getline` does. Returns its length, or -1 at the end.
    pub fn whole_line(&self, line: &mut Chars) -> i64 {
        if self.gets(line, usize::MAX) { line.len() as i64 } else { -1 }
    }

    pub fn close(&self) {
        self.with_file(|open| open.reader = Box::new(Closed));
    }

    /// Whether a read has met the end.
    pub fn eof(&self) -> bool {
        self.with_file(|open| open.at_end)
    }

    /// Moves as `fseek` does. Returns the new position, or -1.
    pub fn seek(&self, offset: i64, whence: i32) -> i64 {
        self.with_file(|open| {
            let to = match whence {
                0 => io::SeekFrom::Start(offset as u64),
                1 => io::SeekFrom::Current(offset - open.unread.len() as i64),
                _ => io::SeekFrom::End(offset),
            };
            let position = open.file.as_mut().and_then(|file| io::Seek::seek(file, to).ok());
            if position.is_some() {
                (open.unread, open.at_end) = (Vec::new(), false);
            }
            position.map_or(-1, |position| position as i64)
        })
    }

    /// Makes this stream, and every other handle to it, that of another file, as `freopen` does.
    pub fn reopen(&self, path: impl AsRef<[u8]>, mode: &str) -> Stream {
        let other = Stream::open(path, mode);
        let closed = Stream::over(io::empty(), io::sink());
        let new = if other.is_null() { &closed } else { &other };
        self.with_file(|open| new.with_file(|new| std::mem::swap(open, new)));
        if other.is_null() { other } else { self.clone() }
    }

    /// What `write!` calls. As in C, a failure is ignored.
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) {
        let _ = io::Write::write_all(&mut self.clone(), &raw_bytes(text));
    }
}

impl PartialEq for Stream {
    fn eq(&self, other: &Stream) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl io::Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        flush_stdout();
        self.with_file(|open| {
            let Some(first) = buffer.first_mut() else { return Ok(0) };
            if let Some(byte) = open.unread.pop() {
                *first = byte;
                return Ok(1);
            }
            // As flex does, a scanner reads a block unless someone is typing, and so meets the end early.
            let is_typed = buffer.len() > 1
                && open.file.is_none()
                && io::IsTerminal::is_terminal(&io::stdin());
            let (size, mut count) = (buffer.len().min(8192), 0);
            loop {
                let more = open.reader.read(&mut buffer[count..size])?;
                count += more;
                open.at_end = more == 0;
                if open.at_end || count == size || is_typed {
                    return Ok(count);
                }
            }
        })
    }
}

impl io::Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &self.0 {
            Some(open) => match &mut *open.borrow_mut() {
                OpenFile { memory: Some(memory), .. } => memory.write(bytes),
                OpenFile { writer, .. } => writer.write(bytes),
            },
            None => io::stdout().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_file(|open| open.writer.flush())
    }
}

/// The next byte of standard input, or -1 at the end.
pub fn getchar() -> i32 {
    flush_stdout();
    let mut byte = [0];
    io::Read::read_exact(&mut io::stdin(), &mut byte).map_or(-1, |()| i32::from(byte[0]))
}

/// A file that has been closed. A flex scanner that reads one ends the program.
pub struct Closed;

impl io::Read for Closed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        eprintln!("input in scanner failed");
        std::process::exit(2)
    }
}

/// Shows what has been printed so far, such as a prompt.
pub fn flush_stdout() {
    let _ = io::Write::flush(&mut io::stdout());
}

/// The code of the reason why a file last failed to open: C's `errno`.
pub fn last_error() -> i32 {
    LAST_ERROR.get()
}

pub fn strerror(code: i32) -> String {
    let error = io::Error::from_raw_os_error(code).to_string();
    error.split(" (os error").next().unwrap_or_default().to_string()
}

/// Reports why a file last failed to open.
pub fn perror(prefix: impl AsRef<[u8]>) {
    let colon = if prefix.as_ref().is_empty() { "" } else { ": " };
    eprintln!("{}{colon}{}", String::from_utf8_lossy(prefix.as_ref()), strerror(last_error()));
}

/// A scanner's input that can be switched without losing what the scanner has already read.
#[derive(Clone, Default)]
pub struct SwitchedInput(pub Rc<RefCell<Stream>>);

impl SwitchedInput {
    pub fn switch_to(&self, stream: Stream) {
        self.0.replace(stream);
    }
}

impl io::Read for SwitchedInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut *self.0.borrow_mut(), buffer)
    }
}

/// The streams that the scanner has been told to read in the middle of another, as flex's buffers.
#[derive(Default)]
pub struct InputStack {
    pub open: Vec<Stream>,
    pub left: Vec<Stream>,
    pub has_left_first: bool,
}

impl InputStack {
    /// The stream being read. Standard input stands for the first, whatever that is.
    pub fn current(&self) -> Stream {
        let first = if self.has_left_first { Stream(None) } else { Stream::stdin() };
        self.open.last().cloned().unwrap_or(first)
    }

    pub fn enter(&mut self, stream: &Stream) {
        assert!(!self.left.contains(stream), "the scanner cannot go back to a buffer that it left");
        self.open.push(stream.clone());
    }

    pub fn leave(&mut self) {
        self.has_left_first = self.open.is_empty();
        self.left.extend(self.open.pop());
    }

    /// How many streams must be left to get back to `stream`, unless it is a new one.
    pub fn switch_to(&mut self, stream: &Stream) -> Option<usize> {
        let above = self.open.iter().rev().position(|open| open == stream);
        let levels = above.or((*stream == Stream::stdin()).then_some(self.open.len()));
        match levels {
            Some(levels) => (0..levels).for_each(|_| self.leave()),
            None => self.enter(stream),
        }
        levels
    }
}
