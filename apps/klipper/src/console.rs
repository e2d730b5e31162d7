//! The last lines of Klipper's console.

use std::collections::VecDeque;

const MAX_LINES: usize = 200;
const MAX_CHARACTERS: usize = 128;

#[derive(Default)]
pub struct Console {
    pub lines: VecDeque<String>,
}

/// Text from the printer as one cell of a list, where a tab would start the next column.
pub fn one_line(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// The report that Klipper gives each second while it waits for a heater.
fn is_temperature_report(line: &str) -> bool {
    let line = line.trim_start_matches("ok ");
    ["B:", "T:", "T0:"].iter().any(|start| line.starts_with(start)) && line.contains(" /")
}

impl Console {
    pub fn add(&mut self, response: &str) {
        let lines = response.lines().map(|line| line.trim_start_matches("// "));
        for line in
            lines.filter(|line| !line.is_empty() && !is_temperature_report(line) && !line.starts_with("action:"))
        {
            if self.lines.len() == MAX_LINES {
                self.lines.pop_front();
            }
            self.lines.push_back(one_line(&line.chars().take(MAX_CHARACTERS).collect::<String>()));
        }
    }
}
