//! Reads a trace or a pasted log, line by line.

use std::ops::Range;

use dwin_ui::document::Diagnostic;
use dwin_ui::protocol::Family;
use dwin_ui::script::Step;

use super::framing::Framer;
use super::line::{Ambiguity, Direction, Found, Line, Style};
use super::words::{self, Kind};
use super::{Capture, Place};

/// What is known of one direction of the traffic.
struct Stream {
    framer: Framer,
    style: Style,
}

struct Reader {
    sent: Stream,
    received: Stream,
    /// The direction of lines that have no mark of their own.
    direction: Direction,
    in_comment: bool,
    /// The first line that held no bytes, and how many did not.
    skipped: Option<(Place, usize)>,
}

pub fn read(name: &str, text: &str, family: Family) -> Result<Capture, dwin_ui::Error> {
    let stream = || Stream { framer: Framer::new(family), style: Style::default() };
    let mut reader =
        Reader { sent: stream(), received: stream(), direction: Direction::Sent, in_comment: false, skipped: None };
    let mut start = 0;
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        reader.read_line(line.trim_end(), number).map_err(|Ambiguity { range, message }| {
            Diagnostic::at(
                name,
                text,
                start + range.start..start + range.end,
                format!("line {number} is ambiguous: {message}"),
            )
        })?;
        start += line.len();
    }
    Ok(reader.finish())
}

impl Reader {
    fn stream(&mut self, direction: Direction) -> &mut Stream {
        if direction == Direction::Sent { &mut self.sent } else { &mut self.received }
    }

    fn read_line(&mut self, text: &str, number: u32) -> Result<(), Ambiguity> {
        if text.trim() == "*" && !self.in_comment {
            return Err(Ambiguity {
                range: 0..text.len(),
                message: "the dump leaves out lines here; make it again with -v",
            });
        }
        // A trace's own steps may hold any text.
        let step = text.trim_start().strip_prefix('>').map(str::trim);
        if let Some(step) = step.filter(|&step| step == "start" || matches!(Step::parse(step), Ok(Some(_)))) {
            self.sent.framer.step(step);
            self.direction = Direction::Sent;
            return Ok(());
        }
        let text = Line::drop_text_column(text);
        let line = Line { text, words: words::split(text, &mut self.in_comment) };
        if let Some((first, bytes)) = line.literals() {
            let direction = line.direction(first).unwrap_or(self.direction);
            self.stream(direction).push(&bytes, text, number);
            return Ok(());
        }
        let before_bytes = line.words.iter().rposition(words::Word::is_number).unwrap_or(line.words.len());
        let mark = line.direction(before_bytes);
        if self.stream(mark.unwrap_or(self.direction)).read(&line, number)? {
            return Ok(());
        }
        // A mark on a line of its own is for the lines below it, as socat has it.
        let has_prose = |word: &words::Word| text[word.range.clone()].chars().all(char::is_alphabetic);
        let prose = line.words.iter().filter(|word| word.kind == Kind::Text && has_prose(word)).count();
        match mark {
            Some(mark) if prose <= 1 => self.direction = mark,
            _ if prose > 0 => self.skipped.get_or_insert((Place::Text { line: number, column: 1 }, 0)).1 += 1,
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Capture {
        let mut capture = self.sent.framer.finish();
        let received = self.received.framer.finish();
        if let (None, Some(&first)) = (capture.frames.first(), received.frames.first()) {
            capture = received;
            capture
                .warnings
                .push((first, "every frame is marked as received, so they are taken as received by the panel".into()));
        }
        if let Some((place, count)) = self.skipped {
            capture.warnings.push((place, format!("lines with no frame, {count} in all, are skipped")));
        }
        capture
    }
}

impl Stream {
    fn push(&mut self, bytes: &[Found], text: &str, line: u32) {
        let is_ascii = text.is_ascii();
        for &(byte, start) in bytes {
            let column = if is_ascii || start > 4096 { start } else { text[..start].chars().count() };
            self.framer.push(byte, Place::Text { line, column: column as u32 + 1 });
        }
    }

    /// Returns whether the line held bytes.
    fn read(&mut self, line: &Line<'_>, number: u32) -> Result<bool, Ambiguity> {
        if self.framer.is_inside_frame() {
            let Some(run) = line.continuing_run(&self.style)? else { return Ok(false) };
            self.read_run(line, run, number)?;
            return Ok(true);
        }
        let runs = line.starting_runs(self.framer.head());
        for (run, style) in &runs {
            self.style = style.clone();
            self.read_run(line, run.clone(), number)?;
        }
        Ok(!runs.is_empty())
    }

    fn read_run(&mut self, line: &Line<'_>, run: Range<usize>, number: u32) -> Result<(), Ambiguity> {
        self.push(&line.bytes(run.clone(), &self.style)?, line.text, number);
        match line.text_after(&run).filter(|_| self.framer.is_inside_frame()) {
            Some(range) => {
                Err(Ambiguity { range, message: "this is not a byte, but the frame before it has not ended" })
            }
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Entry;
    use super::*;

    const BLUE: &[u8] = b"\xAA\x01\x00\x1F\xCC\x33\xC3\x3C";
    const TEXT: &[u8] = b"\xAA\x11\x41\xFF\xFF\x00\x00\x00\x0A\x00\x0AAB 12  CD\xCC\x33\xC3\x3C";

    fn sent(log: &str) -> (Vec<u8>, Vec<String>) {
        let capture = read("log", log, Family::T5uic1).unwrap_or_else(|error| panic!("{error}"));
        let bytes =
            capture.entries.iter().flat_map(|entry| if let Entry::Sent(bytes) = entry { &bytes[..] } else { &[] });
        (bytes.copied().collect(), capture.warnings.iter().map(|(place, text)| format!("{place} {text}")).collect())
    }

    #[test]
    fn logs_of_every_kind_give_their_bytes_with_no_warning() {
        for log in [
            "12:30:01.250 -> AA 01 00 1F CC 33 C3 3C",
            "12:30:01 AA 01 00\n12:30:02 1F CC 33 C3 3C",
            "[2026-01-02 12:30:01,250] TX: aa:01:00:1f:cc:33:c3:3c\n[2026-01-02 12:30:01,300] RX: aa:00:4f:4b:cc:33:c3:3c",
            "I (1234) dwin: AA 01 00 1F\nI (1240) dwin: CC 33 C3 3C (4 bytes)",
            "1250 AA 1 0 1F\n1251 CC 33 C3 3C",
            "[  12.345678] tx>AA-01-00-1F-CC-33-C3-3C len=8",
            "> AA 01 00 1F CC 33 C3 3C\n< AA 00 4F 4B CC 33 C3 3C",
            "> 2026/01/02 12:30:01.25  length=8 from=0 to=7\n aa 01 00 1f cc 33 c3 3c\n< 2026/01/02 12:30:01.30  length=8 from=0 to=7\n aa 00 4f 4b cc 33 c3 3c",
            "#12 AA01001FCC33C33C # blue",
            "170 1 0 31 204 51 195 60",
            "frame = [170, 1, 0, 31, 204, 51, 195, 60]",
            "static const uint8_t blue[8] = {0xAA, 1, /* colour\n10 */\n  0, 31, // blue\n  0xcc, '3', 0xC3U, 0x3c};",
            r"port.write(b'\xaa\x01\x00\x1f\xcc3\xc3<')",
            "Sent b'\\xaa\\x01\\x00\\x1f\\xcc3'\nSent b'\\xc3'\nSent b'<'",
            r#"write(3, "\252\1\0\37\3143\303<", 8) = 8"#,
            r#"bytes.fromhex("AA 01 00 1F CC 33 C3 3C")"#,
            r"\xAA\x01\x00\x1F\xCC\x33\xC3\x3C",
        ] {
            assert_eq!(sent(log), (BLUE.to_vec(), Vec::new()), "{log}");
        }
    }

    #[test]
    fn hex_dumps_lose_their_offsets_and_their_text_column() {
        for log in [
            "00000000: aa11 41ff ff00 0000 0a00 0a41 4220 3132  ..A........AB 12\n00000010: 2020 4344 cc33 c33c                        CD.3.<",
            "00000000  aa 11 41 ff ff 00 00 00  0a 00 0a 41 42 20 31 32  |..A........AB 12|\n00000010  20 20 43 44 cc 33 c3 3c                           |  CD.3.<|\n00000018",
            "000000 aa 11 41 ff ff 00 00 00 0a 00 0a 41 42 20 31 32  >..A........AB 12<\n000010 20 20 43 44 cc 33 c3 3c                          >  CD.3.<<\n000018",
            "0000   aa 11 41 ff ff 00 00 00 0a 00 0a 41 42 20 31 32   ..A..... ...AB 12\n0010   20 20 43 44 cc 33 c3 3c                             CD.3.<",
        ] {
            assert_eq!(sent(log), (TEXT.to_vec(), Vec::new()), "{log}");
        }
    }

    #[test]
    fn stray_bytes_and_skipped_lines_are_placed() {
        let (bytes, warnings) = sent("booting\nAA 01 00 1F CC 33 C3 3C\n01 02 AA 01 00 1F CC 33 C3 3C 07\nAA 05");
        assert_eq!(bytes, BLUE.repeat(2));
        let wanted = [
            ":3:1 stray bytes, 2 in all, belong to no frame",
            ":3:31 stray bytes, 1 in all, belong to no frame",
            ":4:1 the last 2 bytes are not a whole frame",
            ":1:1 lines with no frame, 1 in all, are skipped",
        ];
        assert_eq!(warnings, wanted);
    }

    #[test]
    fn an_ambiguous_line_is_named() {
        for (log, place) in [
            ("AA 01 0G 1F", (1, 7)),
            ("TX: AA 01\ntemperature: 25\nTX: 00 1F CC 33 C3 3C", (2, 14)),
            ("AA101FCC33C33C0", (1, 1)),
            ("{0xAA, 0x01, 00, 1F, 0xCC}", (1, 14)),
            ("{0xAA, CLEAR, 0x00}", (1, 8)),
            ("0000000 aa 01 00\n*", (2, 1)),
        ] {
            let error = read("log", log, Family::T5uic1).err().unwrap().to_string();
            assert!(error.contains(&format!("log:{}:{}", place.0, place.1)), "{error}");
        }
    }
}
