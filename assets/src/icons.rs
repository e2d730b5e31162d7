//! Icon libraries: a table of 256 entries, and then whole JPEG files.

use crate::{Error, SLOT_BYTES};

const ENTRY: usize = 16;
const TABLE: usize = 256 * ENTRY;

pub(crate) fn table(library: &[u8]) -> Result<&[u8], Error> {
    library.get(..TABLE).ok_or_else(|| Error::new(format!("is cut short: its table alone needs {TABLE} bytes")))
}

/// The JPEG file of one icon of `library`, or `None` if the id is unused.
pub fn icon_file(library: &[u8], id: u8) -> Result<Option<&[u8]>, Error> {
    let entry = &table(library)?[usize::from(id) * ENTRY..][..ENTRY];
    let number = |bytes: &[u8]| bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte));
    let offset = number(&entry[4..8]);
    let length = number(&entry[8..11]);
    if length == 0 {
        return Ok(None);
    }
    let file = library.get(offset..).and_then(|rest| rest.get(..length)).filter(|_| offset >= TABLE);
    file.map(Some).ok_or_else(|| {
        Error::new(format!(
            "icon {id} claims {length} bytes from offset {offset}, but the icons lie from {TABLE} to {}",
            library.len()
        ))
    })
}

/// A library of up to 256 icons, each a size and a JPEG file. None crosses a slot's end or uses its last byte.
pub fn write_library(icons: &[((u16, u16), Vec<u8>)]) -> Vec<u8> {
    let mut library = vec![0; TABLE];
    for (id, ((width, height), file)) in icons.iter().enumerate().take(256) {
        if library.len() % SLOT_BYTES + file.len() >= SLOT_BYTES {
            library.resize(library.len().next_multiple_of(SLOT_BYTES), 0);
        }
        let offset = (library.len() as u32).to_be_bytes();
        let length = (file.len() as u32).to_be_bytes();
        let entry = [&width.to_be_bytes()[..], &height.to_be_bytes(), &offset, &length[1..]].concat();
        library[id * ENTRY..][..entry.len()].copy_from_slice(&entry);
        library.extend(file);
    }
    library
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn icons_come_back_and_none_crosses_a_slot() {
        let icons: Vec<_> = (0..5).map(|id| ((8, 8), vec![id; 14_336])).collect();
        let library = write_library(&icons);
        for (id, (_, file)) in (0..).zip(&icons) {
            let found = icon_file(&library, id).unwrap().unwrap();
            let offset = found.as_ptr().addr() - library.as_ptr().addr();
            assert_eq!((found, offset / SLOT_BYTES), (&file[..], (offset + file.len()) / SLOT_BYTES));
        }
        assert_eq!(icon_file(&library, 5), Ok(None));
        assert!(icon_file(&library[..20_000], 1).unwrap_err().to_string().starts_with("icon 1 claims 14336 bytes"));
    }
}
