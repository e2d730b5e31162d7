use std::fs;
use std::path::Path;

use crate::{Error, PanelFont, Settings, SourceImage, icon_file, read_file, write_atomically};

/// A panel's flash has this many slots for pictures and icons.
pub const SLOTS: usize = 16;
/// The size of each.
pub const SLOT_BYTES: usize = 32 * 1024;
const MAX_FILE: usize = 4 << 20;

/// What a file in a slot is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A full-screen JPEG.
    Picture,
    /// An icon library.
    Icons,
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
        self.slot.into()..usize::from(self.slot) + self.bytes.len().div_ceil(SLOT_BYTES).max(1)
    }

    /// Each icon of a library, by id.
    pub fn icons(&self) -> Result<Vec<(u8, SourceImage)>, Error> {
        let decode = |id: u8, file| {
            SourceImage::decode_as_panel(file)
                .map(|icon| (id, icon))
                .map_err(|error| Error::new(format!("icon {id} {error}")))
        };
        let icons = (0..=u8::MAX).filter_map(|id| icon_file(&self.bytes, id).transpose().map(|file| decode(id, file?)));
        icons.collect::<Result<_, _>>().map_err(|error| error.in_file(&self.name))
    }
}

/// The contents of a `DWIN_SET` folder.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DwinSet {
    /// Pictures and icon libraries, in order of slot.
    pub files: Vec<AssetFile>,
    /// `0T5UIC1.HZK`.
    pub font: Option<PanelFont>,
    /// `T5UIC1.CFG`.
    pub settings: Option<Settings>,
}

impl DwinSet {
    /// Reads a `DWIN_SET` folder, or a folder that holds one. Names may be in any letter case. Files that are not
    /// pictures, icons, a font or settings are passed over.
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
        if set.files.is_empty() && set.font.is_none() && set.settings.is_none() {
            let inner = paths.iter().find(|path| name_of(path).eq_ignore_ascii_case("DWIN_SET") && !path.is_symlink());
            return inner.map_or_else(
                || Err(Error::new("holds no numbered .jpg, .ico or .hzk file").in_file(folder)),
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
        let digits = &name[..name.find(|character: char| !character.is_ascii_digit()).unwrap_or(name.len())];
        let kind = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("cfg") if name.to_ascii_lowercase().starts_with("t5uic1") => {
                return Settings::parse(&read_file(path, MAX_FILE)?).map(|settings| self.settings = Some(settings));
            }
            _ if digits.is_empty() => return Ok(()),
            Some("hzk") => return PanelFont::parse(read_file(path, MAX_FILE)?).map(|font| self.font = Some(font)),
            Some("jpg" | "jpeg") => FileKind::Picture,
            Some("ico") => FileKind::Icons,
            _ => return Ok(()),
        };
        let file = AssetFile { slot: digits.parse().unwrap_or(u8::MAX), kind, bytes: read_file(path, MAX_FILE)?, name };
        if file.slots().end > SLOTS {
            return Err(Error::new(format!("runs past slot {}, the last", SLOTS - 1)));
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
        }
        self.files.push(file);
        Ok(())
    }

    /// Writes the set as `folder`, in place of any set that was there. After an error the folder is as it was.
    ///
    /// Old pictures and icon libraries that lie in the new ones' slots go. Other files stay.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let failed = |error: std::io::Error| Error::new(format!("cannot be written: {error}")).in_file(folder);
        let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(parent).map_err(failed)?;
        let workshop = tempfile::Builder::new().prefix(".dwin-ui").tempdir_in(parent).map_err(failed)?;
        let (new, old) = (workshop.path().join("new"), workshop.path().join("old"));
        fs::create_dir(&new).map_err(failed)?;
        let settings = self.settings.map(|settings| settings.to_bytes()).transpose()?;
        let mut files: Vec<(&str, &[u8])> = self.files.iter().map(|file| (&*file.name, &*file.bytes)).collect();
        files.extend(self.font.as_ref().map(|font| ("0T5UIC1.HZK", font.bytes())));
        files.extend(settings.as_deref().map(|bytes| ("T5UIC1.CFG", bytes)));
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
        let name = name.to_ascii_lowercase();
        let slot: Option<usize> =
            name.split(|character: char| !character.is_ascii_digit()).next().and_then(|digits| digits.parse().ok());
        let slots = slot.map(|slot| slot..slot.saturating_add((length as usize).div_ceil(SLOT_BYTES).max(1)));
        [".jpg", ".jpeg", ".ico"].iter().any(|ending| name.ends_with(ending))
            && slots.is_some_and(|slots| self.files.iter().any(|file| file.slots().any(|slot| slots.contains(&slot))))
    }
}
