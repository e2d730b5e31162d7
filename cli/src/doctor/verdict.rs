//! Asks which tiles differ, and turns the answer into settings and a report.

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::{Context, Result};
use dwin_ui::Profile;
use dwin_ui::protocol::Checksum;

use super::checks::{Check, Remedy};

/// The panel as it was found.
pub struct Setup<'a> {
    pub model: &'a str,
    pub profile: Profile,
    pub size: Option<(u16, u16)>,
}

/// Returns nothing if the input ends before an answer.
pub fn ask(checks: &[Check]) -> Result<Option<BTreeSet<Check>>> {
    loop {
        crate::tell("Type the numbers of the tiles whose halves differ, or just Enter if none does:");
        let mut answer = String::new();
        if std::io::stdin().read_line(&mut answer)? == 0 {
            return Ok(None);
        }
        match parse_answer(&answer, checks) {
            Ok(failed) => return Ok(Some(failed)),
            Err(error) => crate::tell(format_args!("error: {error}")),
        }
    }
}

fn parse_answer(answer: &str, checks: &[Check]) -> Result<BTreeSet<Check>> {
    let words = answer.split(|character: char| !character.is_alphanumeric() && character != '-');
    let words = words.filter(|word| !["", "none", "and"].contains(&&*word.to_ascii_lowercase()));
    let check = |word: &str| {
        let found = checks.iter().find(|check| word.parse() == Ok(check.number()));
        found.copied().with_context(|| format!("the card has no tile {word:?}"))
    };
    words.map(check).collect()
}

impl Setup<'_> {
    /// The document's `panel` field, with a remedy for each check that failed.
    pub fn panel_field(&self, failed: &BTreeSet<Check>) -> String {
        let mut fields = vec![format!("model: {:?}", self.model)];
        fields.extend(self.size.map(|size| format!("size: {size:?}")));
        fields.push(format!("baud: {}", self.profile.baud));
        match self.profile.checksum {
            Checksum::None => {}
            Checksum::CrcHighFirst => fields.push("crc: HighFirst".into()),
            _ => fields.push("crc: true".into()),
        }
        let mut lacks = BTreeSet::<&str>::new();
        let mut fonts = self.profile.model.fonts;
        let mut is_careful = self.profile.model.is_careful;
        for check in failed {
            match check.remedy() {
                Remedy::Lacks(capability) => lacks.extend([capability.name()]),
                Remedy::WithoutFonts(unusable) => fonts &= !unusable,
                Remedy::Careful => is_careful = true,
                Remedy::Advice(_) => {}
            }
        }
        if !lacks.is_empty() {
            fields.push(format!("lacks: [{}]", Vec::from_iter(lacks).join(", ")));
        }
        if fonts != self.profile.model.fonts {
            fields.push(format!("fonts: {:?}", Vec::from_iter((0..10).filter(|font| fonts >> font & 1 != 0))));
        }
        fields.extend(is_careful.then(|| "careful: true".into()));
        format!("panel: ({})", fields.join(", "))
    }

    /// `failed` is nothing if the user gave no answer.
    pub fn report(&self, evidence: &str, checks: &[Check], failed: Option<&BTreeSet<Check>>) -> Result<String> {
        let field = self.panel_field(failed.unwrap_or(&BTreeSet::new()));
        let mut text = format!("Paste this into your document:\n    {field}\n");
        for check in failed.into_iter().flatten() {
            if let Remedy::Advice(advice) = check.remedy() {
                writeln!(text, "For tile {}, {advice}.", check.number())?;
            }
        }
        writeln!(text, "\nAttach this report to a bug:")?;
        writeln!(
            text,
            "    dwin-ui {} on {} {}",
            env!("CARGO_PKG_VERSION"),
            std::env::consts::OS,
            std::env::consts::ARCH
        )?;
        writeln!(text, "    {evidence}\n    {field}")?;
        for check in checks {
            let verdict = failed.map_or("unknown", |failed| if failed.contains(check) { "DIFFERS" } else { "same" });
            writeln!(text, "    {:>2}  {verdict:7}  {}", check.number(), check.assumption())?;
        }
        Ok(text)
    }
}
