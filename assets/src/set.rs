mod load;

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, PanelFont, Settings, SourceImage, icon_file, t5l, write_atomically};

/// A T5UIC1's flash has this many slots for pictures and icons.
pub const SLOTS: usize = 16;
/// The size of each.
pub const SLOT_BYTES: usize = 32 * 1024;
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

/// One icon of a library, or what is wrong with it.
pub type IconResult<T = SourceImage> = Result<T, Error>;

/// The id of an icon, and its JPEG file.
type IconFile = (u16, IconResult<Vec<u8>>);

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
        self.each_icon()?.into_iter().map(|(id, icon)| Ok((id, icon?))).collect()
    }

    /// The same, but an icon that cannot be read costs only itself. One that no panel shows, such as a progressive
    /// JPEG, is read too.
    pub fn each_icon(&self) -> Result<Vec<(u16, IconResult)>, Error> {
        let mut pixels = 0;
        let mut icons = Vec::new();
        for (id, file) in self.icon_files().map_err(|error| error.in_file(&self.name))? {
            let decode = |file: Vec<u8>| {
                let icon = SourceImage::decode_as_panel(&file).or_else(|_| SourceImage::decode(&file));
                icon.map_err(|error| Error::new(format!("icon {id} {error}")))
            };
            let icon = file.and_then(decode).map_err(|error| error.in_file(&self.name));
            pixels += icon.as_ref().map_or(0, |icon| usize::from(icon.size().0) * usize::from(icon.size().1));
            if pixels > MAX_LIBRARY_PIXELS {
                return Err(Error::new(format!("has more than {MAX_LIBRARY_PIXELS} pixels")).in_file(&self.name));
            }
            icons.push((id, icon));
        }
        Ok(icons)
    }

    /// The JPEG file of each icon, or why it has none.
    pub fn icon_files(&self) -> Result<Vec<IconFile>, Error> {
        if self.kind == FileKind::Library {
            return t5l::read_images(&self.bytes);
        }
        crate::icons::table(&self.bytes)?;
        let file = |id: u8| Some((id.into(), icon_file(&self.bytes, id).transpose()?.map(<[u8]>::to_vec)));
        Ok((0..=u8::MAX).filter_map(file).collect())
    }
}

/// The contents of a `DWIN_SET` folder.
///
/// ```no_run
/// let set = dwin_ui_assets::DwinSet::load("card/DWIN_SET")?;
/// for file in &set.files {
///     println!("{:?} in the slots {:?}", file.kind, file.slots());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// What was odd about the folder that it was read from. A file that cannot be used is left out of the set.
    pub warnings: Vec<Error>,
    /// The files that it was read from.
    pub sources: Vec<PathBuf>,
}

impl DwinSet {
    /// Writes the set as `folder`, in place of any set that was there. After an error the folder is as it was.
    ///
    /// Old files that lie in the new ones' slots go. Other files stay.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        let failed = |error: std::io::Error| Error::new(format!("cannot be written: {error}")).in_file(folder);
        let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(parent).map_err(failed)?;
        let workshop = tempfile::Builder::new().prefix(".dwin-ui").tempdir_in(parent).map_err(failed)?;
        let new = workshop.path().join("new");
        let old = workshop.path().join("old");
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
            } else {
                crate::inputs::ensure_writable(&entry.path())?;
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
