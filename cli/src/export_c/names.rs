//! The document's names as C constants, and the tables by which the glue checks them.

use std::collections::HashMap;
use std::fmt::Write;

use anyhow::{Result, bail};
use dwin_ui::Document;
use dwin_ui::document::module_name;
use dwin_ui::parts::ValueKind;

/// Each kind of id has a range of its own, so that one cannot be taken for another.
const FIRST_VALUE: usize = 0x1_0000;
const FIRST_PAGE: usize = 0x2_0000;
const FIRST_ACTION: usize = 0x3_0000;
const FIRST_CONTROL: usize = 0x4_0000;

#[derive(Default)]
pub struct Names {
    pub c: String,
    pub rust: String,
    /// The name behind each constant.
    taken: HashMap<String, String>,
}

/// Not every compiler takes more than ASCII, so other characters go by their code points.
fn identifier(name: &str) -> String {
    let spell = |character: char| {
        if character.is_ascii() {
            character.to_ascii_uppercase().into()
        } else {
            format!("U{:04X}", u32::from(character))
        }
    };
    module_name(name).trim_matches('_').chars().map(spell).collect()
}

pub fn of(document: &Document) -> Result<Names> {
    let design = document.design();
    let mut names = Names::default();
    writeln!(names.c, "#define DWIN_UI_BAUD {}", document.panel().profile.baud)?;
    writeln!(names.c, "#define DWIN_UI_SAVED_LEN {}", design.saved_len().max(1))?;
    names.define("VALUE", FIRST_VALUE, design.value_names().map(|(_, name)| name))?;
    for (id, name) in design.value_names() {
        if let Some(ValueKind::Options(options)) = design.kind(id) {
            names.define(&format!("OPTION_{}", identifier(name)), 0, options.iter().map(|option| &**option))?;
        }
    }
    names.define("PAGE", FIRST_PAGE, design.page_names().map(|(_, name)| name))?;
    names.define("ACTION", FIRST_ACTION, design.actions.iter().map(|name| &**name))?;
    // Every value and action is a control's name too, so as in Rust the first of two that clash is kept.
    let mut spelt = std::collections::HashSet::new();
    let controls: Vec<&str> = document.control_names().filter(|name| spelt.insert(identifier(name))).collect();
    names.define("CONTROL", FIRST_CONTROL, controls.iter().copied())?;
    names.rust = tables(document, &controls)?;
    Ok(names)
}

impl Names {
    fn define<'a>(&mut self, kind: &str, first: usize, names: impl Iterator<Item = &'a str>) -> Result<()> {
        let mut lines = Vec::new();
        for (id, name) in (first..).zip(names) {
            let constant = format!("DWIN_UI_{kind}_{}", identifier(name));
            if let Some(other) = self.taken.insert(constant.clone(), name.into()) {
                bail!("{other:?} and {name:?} are both `{constant}` in C; rename one");
            }
            lines.push(format!("    {constant} = {id:#X}"));
        }
        if !lines.is_empty() {
            writeln!(self.c, "\nenum {{\n{}\n}};", lines.join(",\n"))?;
        }
        Ok(())
    }
}

fn tables(document: &Document, controls: &[&str]) -> Result<String> {
    let design = document.design();
    let mut rust = String::new();
    for (kind, first) in
        [("VALUE", FIRST_VALUE), ("PAGE", FIRST_PAGE), ("ACTION", FIRST_ACTION), ("CONTROL", FIRST_CONTROL)]
    {
        writeln!(rust, "pub const FIRST_{kind}: i32 = {first:#X};")?;
    }
    writeln!(rust, "pub const VALUE_COUNT: usize = {};", design.value_names().count())?;
    writeln!(rust, "pub const PAGE_COUNT: usize = {};", design.page_names().count())?;
    writeln!(rust, "pub static CONTROLS: &[&[::dwin_ui::runtime::ControlId]] = &[")?;
    for name in controls {
        let ids = document
            .controls(name)
            .into_iter()
            .map(|id| format!("::dwin_ui::runtime::ControlId::new({:?})", id.place()));
        writeln!(rust, "    &[{}],", ids.collect::<Vec<_>>().join(", "))?;
    }
    writeln!(rust, "];")?;
    Ok(rust)
}
