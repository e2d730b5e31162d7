//! Reads a `DWIN_SET` folder as people bring it.

use std::fs;
use std::path::{Path, PathBuf};

use dwin_ui_protocol::jpeg::PanelJpeg;

use super::{AssetFile, DwinSet, FileKind, SLOT_BYTES};
use crate::{Error, PanelFont, Settings, SourceImage, read_file, t5l};

const MAX_FILE: usize = 16 << 20;

impl DwinSet {
    /// Reads a `DWIN_SET` folder, or a folder that holds one. Names may be in any letter case. Files of other
    /// kinds, such as kernels, are passed over. An odd file gives one of the [`warnings`](Self::warnings), and the
    /// rest is read.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let paths = list(folder)?;
        let files: Vec<&PathBuf> = paths.iter().filter(|path| path.is_file()).collect();
        let inner = paths.iter().find(|path| lowercase_name(path) == "dwin_set" && !path.is_symlink());
        if inner.is_none() && is_first_generation(&Vec::from_iter(files.iter().map(|path| lowercase_name(path)))) {
            let message = "is a first-generation DGUS project, for a K600+ or T5 panel; dwin-ui reads the sets of a \
                           T5UIC1, and of a T5L with DGUS II or TA";
            return Err(Error::new(message).in_file(folder));
        }
        let mut set = Self::default();
        for path in files {
            if let Err(error) = set.add(path) {
                set.warnings.push(Error::new(format!("{}; it is left out", error.in_file(path))));
            }
        }
        if set.files.is_empty() && set.font.is_none() && set.settings.is_none() && set.t5l_settings.is_none() {
            let empty = || Error::new("holds no numbered .jpg, .ico, .icl, .bin or .hzk file").in_file(folder);
            return match inner {
                Some(inner) => Self::load(inner),
                None => Err(set.warnings.into_iter().next().unwrap_or_else(empty)),
            };
        }
        set.files.sort_by_key(|file| file.slot);
        for pair in set.files.windows(2).filter(|pair| pair[0].slots().end > pair[1].slots().start) {
            let message = format!("{} and {} both need slot {}", pair[0].name, pair[1].name, pair[1].slot);
            set.warnings.push(Error::new(message).in_file(folder));
        }
        Ok(set)
    }

    fn add(&mut self, path: &Path) -> Result<(), Error> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let Some((kind, slot)) = FileKind::of(&name, path.metadata().map_or(0, |facts| facts.len() as usize)) else {
            return self.add_unnumbered(path);
        };
        let last = kind.flash().0 - 1;
        if usize::from(slot) > last {
            return Err(Error::new(format!("names a slot past {last}, the last")));
        }
        let file = AssetFile { slot, kind, bytes: self.read(path)?, name };
        let mut oddities = check(&file)?;
        if file.slots().end > last + 1 {
            let excess = file.bytes.len() - (last + 1 - usize::from(slot)) * kind.flash().1;
            oddities.push(Error::new(format!("runs {excess} bytes past slot {last}, so a panel loses its end")));
        }
        self.warnings.extend(oddities.into_iter().map(|oddity| oddity.in_file(path)));
        self.files.push(file);
        Ok(())
    }

    fn add_unnumbered(&mut self, path: &Path) -> Result<(), Error> {
        match lowercase_name(path).rsplit_once('.') {
            // macOS leaves these beside every file on a FAT card.
            Some((stem, _)) if stem.starts_with("._") => {}
            Some((stem, "cfg")) if stem.starts_with("t5uic1") => {
                self.settings = Some(Settings::parse(&self.read(path)?)?)
            }
            Some((stem, "cfg")) if stem.starts_with("t5lcfg") => {
                self.t5l_settings = Some(t5l::Settings::parse(&self.read(path)?)?);
            }
            // A T5L's further fonts have other slots.
            Some((stem, "hzk")) if stem.starts_with('0') && !stem.contains("dwin_asc") => {
                self.font = Some(PanelFont::parse(self.read(path)?)?);
            }
            Some((_, "icl")) => return Err(Error::new("has no slot number at the start of its name")),
            _ => {}
        }
        Ok(())
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Error> {
        self.sources.push(path.into());
        read_file(path, MAX_FILE)
    }
}

fn list(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error| Error::new(format!("cannot be read as a folder: {error}")).in_file(folder))?;
    paths.sort();
    Ok(paths)
}

fn lowercase_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The first DGUS has touch and page files as DGUS II does, but keeps its pictures as BMP or JPEG files and its icons
/// in `.ico` libraries.
fn is_first_generation(names: &[String]) -> bool {
    let has = |prefix: &str, ending: &str| names.iter().any(|name| name.starts_with(prefix) && name.ends_with(ending));
    let has_numbered = |ending: &str| {
        names.iter().any(|name| name.starts_with(|first: char| first.is_ascii_digit()) && name.ends_with(ending))
    };
    let is_newer = has("", ".icl") || has("t5lcfg", ".cfg") || has("t5uic1", ".cfg");
    let has_controls = has("13", ".bin") || has("14", ".bin");
    let has_old_settings = has("config", ".txt") || has("t5uid", ".cfg");
    let has_old_pictures = has_numbered(".bmp") || has_numbered(".ico") || has_numbered(".jpg");
    let has_only_bitmaps = has_numbered(".bmp") && !has_numbered(".jpg");
    !is_newer && ((has_controls && (has_old_pictures || has_old_settings)) || has("t5uid", ".cfg") || has_only_bitmaps)
}

/// What is odd about a file that can still be used, or why it cannot.
fn check(file: &AssetFile) -> Result<Vec<Error>, Error> {
    let mut oddities = Vec::new();
    match file.kind {
        FileKind::Picture if file.bytes.len() > SLOT_BYTES => {
            return Err(Error::new(format!("is {} bytes over the 32 KiB of a slot", file.bytes.len() - SLOT_BYTES)));
        }
        FileKind::Picture => _ = SourceImage::decode_as_panel(&file.bytes)?,
        FileKind::Icons | FileKind::Library => {
            let mut faults = file.icon_files()?.into_iter().filter_map(|(id, icon)| match icon {
                Ok(jpeg) if PanelJpeg::new(&jpeg).is_some() => None,
                Ok(_) => {
                    Some(Error::new(format!("icon {id} is not a baseline JPEG, the only kind that a panel shows")))
                }
                Err(error) => Some(error),
            });
            oddities.extend(faults.next());
            let more = faults.count();
            oddities.extend((more > 0).then(|| Error::new(format!("{more} more of its icons are faulty too"))));
        }
        FileKind::Touch => {
            let unknown = |(index, kind)| Error::new(format!("zone {index} is of type {kind:02X}, which is not known"));
            oddities.extend(t5l::TouchFile::parse(&file.bytes)?.unknown_zones().take(10).map(unknown));
        }
        FileKind::Pages => _ = t5l::PageFile::parse(&file.bytes)?,
        FileKind::T5lFont | FileKind::Variables => {}
    }
    Ok(oddities)
}
