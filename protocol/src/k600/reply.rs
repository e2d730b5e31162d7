use crate::classic::{self, framed, judge, open_reply};
use crate::scanner::reply_parser;
use crate::table::table;

table! {
    /// A frame from the panel to the host.
    Reply {
        /// 0x3F: sound has started, ended or changed its volume.
        [0x3F, 0x4F, 0x4B] Sound;
        /// 0x71: a key of a keypad is down.
        [0x71] Key { code: u8 };
        /// Answers 0x7B.
        [0x7B] PictureCrc { crc: u16 };
        /// Answers 0x7C, with the kind of entry and its tag.
        [0x7C] Entered { kind: u8, tag: u16, length: u8, text: &'a [u8] } if text.len() == length.into() => "length";
        /// Answers 0x90.
        [0x90, 0x4F, 0x4B] MemoryWritten;
        /// Answers 0x91.
        [0x91] Memory { address: u32, length: u16, data: &'a [u8] } if data.len() == length.into() => "length";
        /// Answers 0x9B: the year, month, day, weekday, hour, minute and second, each in BCD.
        [0x9B, 0x5A] Clock { bcd: [u8; 7] };
        /// Answers 0x9B: the lunar year, month and day, then the year's names in GB2312.
        [0x9B, 0x5B] LunarDate { bcd: [u8; 3], names: &'a [u8] };
        /// Answers 0xB0 with characters in GB2312.
        [0xB0, 0x01] Characters { count: u8, text: &'a [u8] };
        /// Answers 0xB0's calculation.
        [0xB0, 0x02] Calculated { quotient: u32, remainder: u16 };
        /// Answers 0xB0's sort.
        [0xB0, 0x03] Sorted { words: &'a [[u8; 2]] };
        /// Answers 0xB0 with characters in GBK.
        [0xB0, 0x04] WideCharacters { count: u16, text: &'a [u8] };
        /// Answers 0xE0.
        [0xE0] Configured { glass: u8, baud: u8, options: &'a [u8] } if matches!(options.len(), 1 | 2) => "options";
        /// Answers 0xE4.
        [0xE4, 0x4F, 0x4B] Calibrated;
    }
    else
    /// One that the TA kernel has too.
    Classic(classic::Reply<'a>);
}

framed!(Reply, close, open_reply);
reply_parser!(judge);
