//! Fits text to a width. No cut falls inside a cluster, or inside a number, whose part would read as another number.

use unicode_segmentation::UnicodeSegmentation;

use super::LineFont;

const ELLIPSIS: &str = "…";
/// What parts the end of a marquee's text from its start.
const MARQUEE_GAP: &str = "      ";
/// No cluster but a mark is narrower than a pixel, so no line holds more than this many for each pixel.
const CLUSTERS_PER_PIXEL: usize = 1;

fn is_inside_number(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let is_digit = |character: char| character.is_ascii_digit();
    let separators = ['.', ',', ':'];
    let follows_digit =
        before.ends_with(is_digit) && after.strip_prefix(separators).unwrap_or(after).starts_with(is_digit);
    let follows_part = before.strip_suffix(separators).is_some_and(|before| before.ends_with(is_digit));
    follows_digit || after.starts_with(is_digit) && (follows_part || before.ends_with('-'))
}

/// The places at which a text may be cut, both ends included.
fn cuts(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    let starts = text.grapheme_indices(true).map(|(start, _)| start).filter(|&start| !is_inside_number(text, start));
    starts.chain([text.len()])
}

/// The longest start of a text that fits with `ending` after it.
fn fitting_start<'a>(font: &dyn LineFont, text: &'a str, ending: &str, width: i32) -> &'a str {
    let ends: Vec<usize> = cuts(text).take(2 + width.max(0) as usize * CLUSTERS_PER_PIXEL).collect();
    let fitting = ends.partition_point(|&end| font.width(&format!("{}{ending}", &text[..end])) <= width);
    &text[..fitting.checked_sub(1).map_or(0, |last| ends[last])]
}

/// As much of its start as fits.
pub fn clipped<'a>(font: &dyn LineFont, text: &'a str, width: i32) -> &'a str {
    if font.width(text) <= width { text } else { fitting_start(font, text, "", width) }
}

/// The same with an ellipsis, if any is left out.
pub fn shortened(font: &dyn LineFont, text: &str, width: i32) -> String {
    if font.width(text) <= width { text.into() } else { with_ellipsis(font, text, width) }
}

fn with_ellipsis(font: &dyn LineFont, text: &str, width: i32) -> String {
    if font.width(ELLIPSIS) > width {
        return String::new();
    }
    fitting_start(font, text, ELLIPSIS, width).trim_end().to_owned() + ELLIPSIS
}

/// As much of its end as fits.
pub fn tail<'a>(font: &dyn LineFont, text: &'a str, width: i32) -> &'a str {
    let starts: Vec<usize> = cuts(text).rev().take(2 + width.max(0) as usize * CLUSTERS_PER_PIXEL).collect();
    let fitting = starts.partition_point(|&start| font.width(&text[start..]) <= width);
    &text[fitting.checked_sub(1).map_or(text.len(), |last| starts[last])..]
}

/// What a marquee shows after so many steps. Text that fits stands still.
pub fn scrolled(font: &dyn LineFont, text: &str, width: i32, steps: usize) -> String {
    if font.width(text) <= width {
        return text.into();
    }
    let round = format!("{text}{MARQUEE_GAP}");
    let starts: Vec<usize> = round.grapheme_indices(true).map(|(start, _)| start).collect();
    let (gone, to_come) = round.split_at(starts[steps % starts.len()]);
    fitting_start(font, &format!("{to_come}{gone}"), "", width).into()
}

/// The first lines of a text, and whether that is all of it. If not, the last ends in an ellipsis.
pub fn wrapped(font: &dyn LineFont, text: &str, width: i32, most: usize) -> (Vec<String>, bool) {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut rest = paragraph;
        loop {
            if lines.len() == most {
                let last = lines.pop();
                lines.extend(last.map(|last: String| with_ellipsis(font, &last, width)));
                return (lines, false);
            }
            let (line, after) = rest.split_at(line_end(font, rest, width));
            lines.push(shortened(font, line.trim_end(), width));
            rest = after.trim_start();
            if rest.is_empty() {
                break;
            }
        }
    }
    (lines, true)
}

/// A line ends between words if it can. It takes at least one cluster or number, even if that does not fit.
fn line_end(font: &dyn LineFont, text: &str, width: i32) -> usize {
    let fitting = fitting_start(font, text, "", width).len();
    let with_spaces = text.len() - text[fitting..].trim_start().len();
    let breaks = unicode_linebreak::linebreaks(text).map(|(at, _)| at).take_while(|&at| at <= with_spaces);
    let end = breaks.last().unwrap_or(fitting);
    if end > 0 { end } else { cuts(text).find(|&at| at > 0).unwrap_or(0) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lettering::CellFont;

    const FONT: CellFont = CellFont(8);

    #[test]
    fn no_cut_falls_inside_a_number_or_a_cluster() {
        assert_eq!(shortened(&FONT, "Bed -120.5", 64), "Bed…");
        assert_eq!(clipped(&FONT, "ab 1234", 48), "ab ");
        assert_eq!(tail(&FONT, "1234 ab", 48), " ab");
        assert_eq!(clipped(&FONT, "น้ำน้ำ", 8), "น้ำ");
    }

    #[test]
    fn lines_break_between_words_and_the_last_tells_of_more() {
        assert_eq!(
            wrapped(&FONT, "one two three\nfour", 56, 9),
            (vec!["one two".into(), "three".into(), "four".into()], true)
        );
        assert_eq!(wrapped(&FONT, "abcdefghijk", 32, 2), (vec!["abcd".into(), "efg…".into()], false));
        assert_eq!(wrapped(&FONT, "123456", 32, 2), (vec!["…".into()], true));
    }

    #[test]
    fn a_marquee_goes_round() {
        assert_eq!([0, 4, 12].map(|steps| scrolled(&FONT, "abcdef", 32, steps)), ["abcd", "ef  ", "abcd"]);
    }
}
