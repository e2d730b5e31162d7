use std::fs;
use std::path::Path;

use crate::{Error, PanelFont, Settings, SourceImage, icon_file, read_file, t5l, write_atomically};

/// A T5UIC1's flash has this many slots for pictures and icons.
pub const SLOTS: usize = 16;
/// The size of each.
pub const SLOT_BYTES: usize = 32 * 1024;
const MAX_FILE: usize = 16 << 20;
const MAX_LIBRARY_PIXELS: usize = 256 << 20;

/// What a file in a slot is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A full-screen JPEG.
    Picture,
    /// An icon library.
    Icons,
    /// A T5L's library of icons or backgrounds.
    Library,
    /// A T5L's ASCII font.
    T5lFont,
    /// DGUS's touch file, 13.
    Touch,
    /// Its page file, 14.
    Pages,
    /// Its variables at power-on, 22.
    Variables,
}

impl FileKind {
    /// The kind of a file in a set, by its name and length, and its slot.
    fn of(name: &str, length: usize) -> Option<(Self, u8)> {
        let digits = &name[..name.find(|character: char| !character.is_ascii_digit()).filter(|&end| end > 0)?];
        let slot = digits.parse().unwrap_or(u8::MAX);
        let kind = match (&*name.rsplit_once('.')?.1.to_ascii_lowercase(), slot) {
            ("jpg" | "jpeg", _) => Self::Picture,
            ("ico", _) => Self::Icons,
            ("icl", _) => Self::Library,
            ("hzk", 0) if length == t5l::FONT_BYTES => Self::T5lFont,
            ("bin", 13) => Self::Touch,
            ("bin", 14) => Self::Pages,
            ("bin", 22) => Self::Variables,
            _ => return None,
        };
        Some((kind, slot))
    }

    /// How many slots the panels that take it have, and their size.
    pub fn flash(self) -> (usize, usize) {
        if matches!(self, Self::Picture | Self::Icons) { (SLOTS, SLOT_BYTES) } else { (t5l::SLOTS, t5l::SLOT_BYTES) }
    }

    fn slots(self, slot: u8, length: usize) -> std::ops::Range<usize> {
        slot.into()..usize::from(slot) + length.div_ceil(self.flash().1).max(1)
    }
}

/// A file that goes into flash from `slot` on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct AssetFile {
    pub name: String,
    pub kind: FileKind,
    pub slot: u8,
    pub bytes: Vec<u8>,
}

impl AssetFile {
    /// The slots that it fills.
    pub fn slots(&self) -> std::ops::Range<usize> {
        self.kind.slots(self.slot, self.bytes.len())
    }

    /// Each icon of a library, by id.
    pub fn icons(&self) -> Result<Vec<(u16, SourceImage)>, Error> {
        let decode = |id: u16, file: &[u8]| {
            SourceImage::decode_as_panel(file)
                .map(|icon| (id, icon))
                .map_err(|error| Error::new(format!("icon {id} {error}")))
        };
        let icons = if self.kind == FileKind::Library {
            let mut pixels = 0;
            let mut counted = |(&id, file): (&u16, &Vec<u8>)| {
                let (id, icon): (u16, SourceImage) = decode(id, file)?;
                pixels += usize::from(icon.size().0) * usize::from(icon.size().1);
                if pixels > MAX_LIBRARY_PIXELS {
                    Err(Error::new(format!("has more than {MAX_LIBRARY_PIXELS} pixels")))
                } else {
                    Ok((id, icon))
                }
            };
            t5l::read_icl(&self.bytes).and_then(|images| images.iter().map(&mut counted).collect())
        } else {
            (0..=u8::MAX)
                .filter_map(|id| icon_file(&self.bytes, id).transpose().map(|file| decode(id.into(), file?)))
                .collect()
        };
        icons.map_err(|error| error.in_file(&self.name))
    }
}

/// The contents of a `DWIN_SET` folder.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DwinSet {
    /// Those that go in slots, in order of slot.
    pub files: Vec<AssetFile>,
    /// `0T5UIC1.HZK`.
    pub font: Option<PanelFont>,
    /// `T5UIC1.CFG`.
    pub settings: Option<Settings>,
    /// `T5LCFG.CFG`.
    pub t5l_settings: Option<t5l::Settings>,
}

impl DwinSet {
    /// Reads a `DWIN_SET` folder, or a folder that holds one. Names may be in any letter case. Files of other
    /// kinds, such as kernels, are passed over.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let entries =
            fs::read_dir(folder).and_then(|entries| entries.map(|entry| entry.map(|entry| entry.path())).collect());
        let mut paths: Vec<_> =
            entries.map_err(|error| Error::new(format!("cannot be read as a folder: {error}")).in_file(folder))?;
        paths.sort();
        let name_of = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut set = Self::default();
        for path in paths.iter().filter(|path| path.is_file()) {
            set.add(name_of(path), path).map_err(|error| error.in_file(path))?;
        }
        if set.files.is_empty() && set.font.is_none() && set.settings.is_none() && set.t5l_settings.is_none() {
            let inner = paths.iter().find(|path| name_of(path).eq_ignore_ascii_case("DWIN_SET") && !path.is_symlink());
            return inner.map_or_else(
                || Err(Error::new("holds no numbered .jpg, .ico, .icl, .bin or .hzk file").in_file(folder)),
                Self::load,
            );
        }
        set.files.sort_by_key(|file| file.slot);
        match set.files.windows(2).find(|pair| pair[0].slots().end > pair[1].slots().start) {
            Some([one, other]) => {
                Err(Error::new(format!("{} and {} both need slot {}", one.name, other.name, other.slot))
                    .in_file(folder))
            }
            _ => Ok(set),
        }
    }

    fn add(&mut self, name: String, path: &Path) -> Result<(), Error> {
        let lower = name.to_ascii_lowercase();
        let Some((kind, slot)) = FileKind::of(&name, path.metadata().map_or(0, |facts| facts.len() as usize)) else {
            match lower.rsplit_once('.') {
                Some((stem, "cfg")) if stem.starts_with("t5uic1") => {
                    self.settings = Some(Settings::parse(&read_file(path, MAX_FILE)?)?)
                }
                Some((stem, "cfg")) if stem.starts_with("t5lcfg") => {
                    self.t5l_settings = Some(t5l::Settings::parse(&read_file(path, MAX_FILE)?)?);
                }
                // A T5L's further fonts have other slots.
                Some((stem, "hzk")) if stem.starts_with('0') && !stem.contains("dwin_asc") => {
                    self.font = Some(PanelFont::parse(read_file(path, MAX_FILE)?)?);
                }
                _ => {}
            }
            return Ok(());
        };
        let file = AssetFile { slot, kind, bytes: read_file(path, MAX_FILE)?, name };
        if file.slots().end > kind.flash().0 {
            return Err(Error::new(format!("runs past slot {}, the last", kind.flash().0 - 1)));
        }
        match kind {
            FileKind::Picture if file.bytes.len() > SLOT_BYTES => {
                return Err(Error::new(format!(
                    "is {} bytes over the 32 KiB of a slot",
                    file.bytes.len() - SLOT_BYTES
                )));
            }
            FileKind::Picture => _ = SourceImage::decode_as_panel(&file.bytes)?,
            FileKind::Icons => (0..=u8::MAX).try_for_each(|id| icon_file(&file.bytes, id).map(drop))?,
            FileKind::Library => _ = t5l::read_icl(&file.bytes)?,
            FileKind::Touch => _ = t5l::TouchFile::parse(&file.bytes)?,
            FileKind::Pages => _ = t5l::PageFile::parse(&file.bytes)?,
            FileKind::T5lFont | FileKind::Variables => {}
        }
        self.files.push(file);
        Ok(())
    }

    /// Writes the set as `folder`, in place of any set that was there. After an error the folder is as it was.
    ///
    /// Old files that lie in the new ones' slots go. Other files stay.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let failed = |error: std::io::Error| Error::new(format!("cannot be written: {error}")).in_file(folder);
        let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(parent).map_err(failed)?;
        let workshop = tempfile::Builder::new().prefix(".dwin-ui").tempdir_in(parent).map_err(failed)?;
        let (new, old) = (workshop.path().join("new"), workshop.path().join("old"));
        fs::create_dir(&new).map_err(failed)?;
        let settings = self.settings.map(|settings| settings.to_bytes()).transpose()?;
        let t5l_settings = self.t5l_settings.map(|settings| settings.to_bytes()).transpose()?;
        let mut files: Vec<(&str, &[u8])> = self.files.iter().map(|file| (&*file.name, &*file.bytes)).collect();
        files.extend(self.font.as_ref().map(|font| ("0T5UIC1.HZK", font.bytes())));
        files.extend(settings.as_deref().map(|bytes| ("T5UIC1.CFG", bytes)));
        files.extend(t5l_settings.as_deref().map(|bytes| ("T5LCFG.CFG", bytes)));
        for entry in fs::read_dir(folder).into_iter().flatten() {
            let entry = entry.map_err(failed)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if !self.replaces(&name, entry.metadata().map_err(failed)?.len())
                && !files.iter().any(|(own, _)| own.eq_ignore_ascii_case(&name))
            {
                fs::copy(entry.path(), new.join(entry.file_name())).map_err(failed)?;
            }
        }
        files.iter().try_for_each(|(name, bytes)| write_atomically(&new.join(name), bytes))?;
        let existed = folder.exists();
        if existed {
            fs::rename(folder, &old).map_err(failed)?;
        }
        fs::rename(&new, folder).inspect_err(|_| _ = existed && fs::rename(&old, folder).is_ok()).map_err(failed)
    }

    /// Whether a file of this name and length would go into a slot that the set fills.
    fn replaces(&self, name: &str, length: u64) -> bool {
        FileKind::of(name, length as usize).is_some_and(|(kind, slot)| {
            let slots = kind.slots(slot, length as usize);
            self.files
                .iter()
                .any(|file| file.kind.flash() == kind.flash() && file.slots().any(|slot| slots.contains(&slot)))
        })
    }
}
