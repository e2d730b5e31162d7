//! Folders of G-code, and what Moonraker knows of each file.

use std::cmp::Reverse;

use serde_json::Value as Json;

use crate::printer::items;

const EXTENSIONS: [&str; 5] = [".gcode", ".g", ".gco", ".ufp", ".nc"];
/// The pages show a thumbnail at up to this size.
const WANTED_SIDE: u64 = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Parent,
    Folder,
    File,
}

#[derive(Clone)]
pub struct Entry {
    pub kind: Kind,
    pub name: String,
    modified: u64,
    size: u64,
}

/// A path from the folder of all G-code, which itself is the empty path.
pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.into() } else { format!("{folder}/{name}") }
}

/// The folder and the name.
pub fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// The entries of a reply to `server.files.get_directory`.
pub fn read(folder: &str, listing: &Json) -> Vec<Entry> {
    let entry = |kind: Kind, field: &str, item: &Json| {
        let name = item[field].as_str().filter(|name| !name.is_empty() && !name.starts_with('.'))?;
        let is_shown =
            kind == Kind::Folder || EXTENSIONS.iter().any(|extension| name.to_lowercase().ends_with(extension));
        let number = |field: &str| item[field].as_f64().unwrap_or(0.0) as u64;
        is_shown.then(|| Entry { kind, name: name.into(), modified: number("modified"), size: number("size") })
    };
    let parent = (!folder.is_empty()).then(|| Entry { kind: Kind::Parent, name: "..".into(), modified: 0, size: 0 });
    let folders = items(&listing["dirs"]).filter_map(|item| entry(Kind::Folder, "dirname", item));
    let files = items(&listing["files"]).filter_map(|item| entry(Kind::File, "filename", item));
    parent.into_iter().chain(folders).chain(files).collect()
}

/// Folders come first, by name. `order` is an option of the value `sort`.
pub fn sort(entries: &mut [Entry], order: &str) {
    entries.sort_by_cached_key(|entry| {
        let rank = match order {
            _ if entry.kind != Kind::File => 0,
            "newest" => entry.modified,
            "largest" => entry.size,
            _ => 0,
        };
        (entry.kind, Reverse(rank), entry.name.to_lowercase())
    });
}

/// A file that is being looked at or printed.
#[derive(Default)]
pub struct File {
    pub path: String,
    pub metadata: Json,
}

impl File {
    pub fn number(&self, field: &str) -> Option<f64> {
        self.metadata[field].as_f64()
    }

    /// The path of the smallest thumbnail that is large enough, or else of the largest.
    pub fn thumbnail(&self) -> Option<String> {
        let shortfall = |thumbnail: &&Json| {
            let side = thumbnail["width"].as_u64().unwrap_or(0);
            (WANTED_SIDE.saturating_sub(side), side)
        };
        let best = items(&self.metadata["thumbnails"]).min_by_key(shortfall)?;
        Some(join(split(&self.path).0, best["relative_path"].as_str()?))
    }

    /// The layer at a height, for a slicer that does not tell Klipper.
    pub fn layer_at(&self, height: f64) -> Option<f64> {
        let each = self.number("layer_height").filter(|&each| each > 0.0)?;
        let first = self.number("first_layer_height").unwrap_or(each);
        Some(((height - first) / each).round().max(0.0) + 1.0)
    }
}
