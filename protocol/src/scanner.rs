use crate::MAX_FRAME;

/// What the bytes at the front of a stream are.
pub(crate) enum Front {
    /// A reply of this length.
    Whole(usize),
    Unfinished,
    Garbage,
}

/// Finds frames in a stream that arrives in any chunks, and drops the bytes between them.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    buffer: [u8; MAX_FRAME],
    len: usize,
    /// Bytes at the front that are dealt with. They go at the next call, as the last frame borrows them.
    spent: usize,
}

impl Scanner {
    pub const EMPTY: Self = Self { buffer: [0; MAX_FRAME], len: 0, spent: 0 };

    pub fn next(&mut self, input: &mut &[u8], judge: impl Fn(&[u8]) -> Front) -> Option<&[u8]> {
        loop {
            self.buffer.copy_within(self.spent..self.len, 0);
            self.len -= core::mem::take(&mut self.spent);
            match if self.len == 0 { Front::Unfinished } else { judge(&self.buffer[..self.len]) } {
                Front::Whole(length) => {
                    self.spent = length;
                    return self.buffer.get(..length);
                }
                Front::Unfinished if self.len < MAX_FRAME => {
                    self.buffer[self.len] = *input.split_off_first()?;
                    self.len += 1;
                }
                _ => self.spent = 1,
            }
        }
    }

    pub fn give_up(&mut self) -> bool {
        let unfinished = self.len > self.spent;
        self.spent += usize::from(unfinished);
        unfinished
    }
}

/// Declares the `ReplyParser` for the `Reply` beside it, given a function that judges the front of a stream.
macro_rules! reply_parser {
    ($judge:expr) => {
        /// Finds replies in a stream that arrives in any chunks and may hold garbage.
        #[derive(Clone, Debug)]
        pub struct ReplyParser {
            checksum: $crate::Checksum,
            scanner: $crate::scanner::Scanner,
        }

        impl ReplyParser {
            /// A parser for a line with the given checksum.
            pub const fn new(checksum: $crate::Checksum) -> Self {
                Self { checksum, scanner: $crate::scanner::Scanner::EMPTY }
            }

            /// Takes bytes off the front of `input` until a reply is whole. Call it until it returns `None`.
            pub fn next(&mut self, input: &mut &[u8]) -> Option<Reply<'_>> {
                let checksum = self.checksum;
                let check = |frame: &[u8]| Reply::decode(frame, checksum).map(drop);
                Reply::decode(self.scanner.next(input, |bytes| $judge(bytes, &check))?, checksum).ok()
            }

            /// Gives up on the unfinished reply at the front, and says whether there was one. Call it when the line
            /// has gone quiet: garbage that looks like the start of a long reply may be hiding whole ones.
            pub fn give_up(&mut self) -> bool {
                self.scanner.give_up()
            }
        }
    };
}

pub(crate) use reply_parser;
