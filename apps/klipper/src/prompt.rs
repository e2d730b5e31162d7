//! The dialogs that macros raise with `action:prompt_*`.

const MAX_BUTTONS: usize = 64;
const MAX_TEXT_BYTES: usize = 1024;

#[derive(Clone, Debug, PartialEq)]
pub struct Button {
    pub label: String,
    pub gcode: String,
    /// A colour of the theme.
    pub color: Option<&'static str>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Prompt {
    pub title: String,
    pub text: String,
    pub buttons: Vec<Button>,
}

#[derive(Default)]
pub struct Prompts {
    draft: Prompt,
    pub shown: Option<Prompt>,
}

impl Button {
    /// It is written `label|gcode|colour`, and with no G-code its label is that.
    fn read(text: &str) -> Self {
        let mut fields = text.split('|').map(str::trim);
        let label = fields.next().unwrap_or("");
        let gcode = fields.next().filter(|gcode| !gcode.is_empty()).unwrap_or(label);
        let color = match fields.next() {
            Some("primary" | "info") => Some("accent"),
            Some("warning") => Some("warning"),
            Some("error") => Some("danger"),
            _ => None,
        };
        Self { label: label.into(), gcode: gcode.into(), color }
    }
}

impl Prompts {
    /// Takes a line of the console. Returns whether what is shown has changed.
    pub fn read(&mut self, line: &str) -> bool {
        let Some(action) = line.strip_prefix("// action:prompt_") else { return false };
        let (verb, rest) = action.trim().split_once(' ').unwrap_or((action.trim(), ""));
        match verb {
            "begin" => self.draft = Prompt { title: rest.into(), ..Prompt::default() },
            "text" if self.draft.text.len() < MAX_TEXT_BYTES => self.draft.text += &format!("{rest}\n"),
            "button" | "footer_button" if self.draft.buttons.len() < MAX_BUTTONS => {
                self.draft.buttons.push(Button::read(rest))
            }
            "show" => self.shown = Some(self.draft.clone()),
            "end" => *self = Self::default(),
            _ => {}
        }
        matches!(verb, "show" | "end")
    }
}
