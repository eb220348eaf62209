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
        let open = OpenFile { reader, writer, file: None, unread: Vec::new(), at_end: false };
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
                let stream = Stream::over(io::BufReader::new(reader), writer);
                stream.with_file(|open| open.file = Some(file));
                stream
            }
            Err(error) => {
                LAST_ERROR.set(error.raw_os_error().unwrap_or(0));
                Stream(None)
            }
        }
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

    /// Whether a read has met the end.
    pub fn eof(&self) -> bool {
        self.with_file(|open| open.at_end)
    }

    pub fn rewind(&self) {
        self.with_file(|open| {
            if let Some(mut file) = open.file.as_ref().and_then(|file| file.try_clone().ok()) {
                let _ = io::Seek::rewind(&mut file);
                open.reader = Box::new(io::BufReader::new(file));
                (open.unread, open.at_end) = (Vec::new(), false);
            }
        });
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
            let count = open.reader.read(buffer)?;
            open.at_end = count == 0;
            Ok(count)
        })
    }
}

impl io::Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &self.0 {
            Some(open) => open.borrow_mut().writer.write(bytes),
            None => io::stdout().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_file(|open| open.writer.flush())
    }
}

/// Shows what has been printed so far, such as a prompt.
pub fn flush_stdout() {
    let _ = io::Write::flush(&mut io::stdout());
}

/// Reports why the last file could not be opened.
pub fn perror(prefix: impl AsRef<[u8]>) {
    let error = io::Error::from_raw_os_error(LAST_ERROR.get()).to_string();
    let reason = error.split(" (os error").next().unwrap_or_default();
    let colon = if prefix.as_ref().is_empty() { "" } else { ": " };
    eprintln!("{}{colon}{reason}", String::from_utf8_lossy(prefix.as_ref()));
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
