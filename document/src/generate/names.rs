//! Turns any name into a Rust identifier.

use std::collections::HashMap;

use super::Failure;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield Self";

#[derive(Clone, Copy)]
pub(super) enum Case {
    Constant,
    Type,
    Module,
}

fn identifier(name: &str, case: Case) -> String {
    let name = crate::normalize(name);
    let words = name
        .split(|character: char| !unicode_ident::is_xid_continue(character) || character == '_')
        .filter(|word| !word.is_empty());
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    let mut text = match case {
        Case::Constant => words.map(str::to_uppercase).collect::<Vec<_>>().join("_"),
        Case::Module => words.map(str::to_lowercase).collect::<Vec<_>>().join("_"),
        Case::Type => words.map(capitalised).collect(),
    };
    // Rust compares identifiers in composed form, and changing case can take a letter apart.
    text = crate::normalize(&text).chars().filter(|&character| unicode_ident::is_xid_continue(character)).collect();
    if text.is_empty() {
        return name.chars().fold("U".into(), |text, character| format!("{text}{:04X}", u32::from(character)));
    }
    if !text.starts_with(unicode_ident::is_xid_start) {
        text.insert(0, '_');
    }
    if KEYWORDS.split(' ').any(|keyword| keyword == text) {
        text.push('_');
    }
    text
}

/// The module that a document with this file stem becomes.
pub fn module_name(stem: &str) -> String {
    identifier(stem, Case::Module)
}

/// The identifiers of one namespace.
pub(super) struct Names {
    what: &'static str,
    case: Case,
    taken: HashMap<String, String>,
}

impl Names {
    pub fn new(what: &'static str, case: Case) -> Self {
        Self { what, case, taken: HashMap::new() }
    }

    pub fn add(&mut self, name: &str) -> Result<String, Failure> {
        let identifier = identifier(name, self.case);
        match self.taken.insert(identifier.clone(), name.into()) {
            Some(other) => Err(Failure::Clash(format!(
                "the {} {other:?} and {name:?} are both `{identifier}` in Rust; rename one",
                self.what
            ))),
            None => Ok(identifier),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        for (name, constant, kind, module) in [
            ("z-offset", "Z_OFFSET", "ZOffset", "z_offset"),
            ("self", "SELF", "Self_", "self_"),
            ("2nd fan", "_2ND_FAN", "_2ndFan", "_2nd_fan"),
            ("größe", "GRÖSSE", "Größe", "größe"),
            ("温度", "温度", "温度", "温度"),
            ("%", "U0025", "U0025", "U0025"),
            ("a\"; }", "A", "A", "a"),
        ] {
            assert_eq!(
                [Case::Constant, Case::Type, Case::Module].map(|case| identifier(name, case)),
                [constant, kind, module]
            );
        }
    }
}
