//! Libraries of JPEG images, for icons and for backgrounds.

use std::collections::BTreeMap;

use dwin_ui_protocol::jpeg::PanelJpeg;

use crate::Error;

const MAGIC: &[u8] = b"DGUS_3";
const DIRECTORY: usize = 0x10;
/// Before each image come its width, its height, and the lengths of its header and its scan.
const IMAGE_HEAD: usize = 10;
const BLOCK: usize = 2048;
/// Several ids may share an image, so a small file could unpack to a great deal. This much more than itself is allowed.
const MAX_GROWTH: usize = 64 << 20;
const MODBUS: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

const TABLES: u8 = 0xDB;
const FRAME: u8 = 0xC0;
const CODES: u8 = 0xC4;
const SCAN: u8 = 0xDA;

fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    Some(bytes.get(at..)?.get(..length)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// The segments of a JPEG file before that of its scan, and the rest.
fn segments(file: &[u8]) -> Option<(Vec<&[u8]>, &[u8])> {
    let mut found = Vec::new();
    let mut rest = file.strip_prefix(&[0xFF, 0xD8])?;
    while !rest.starts_with(&[0xFF, SCAN]) {
        let (segment, after) = rest.split_at_checked(2 + number(rest, 2, 2).filter(|&length| length >= 2)?)?;
        found.push(segment);
        rest = after;
    }
    Some((found, rest))
}

/// The scan's own segment with `padding` after it, where `rest` starts with that segment.
fn scan_header(rest: &[u8], padding: usize) -> Option<Vec<u8>> {
    let body = rest.get(4..8 + 2 * usize::from(*rest.get(4)?))?;
    Some([&[0xFF, SCAN][..], &((2 + body.len() + padding) as u16).to_be_bytes(), body, &[0xFF; 3][..padding]].concat())
}

/// Each image of an ICL file as a plain JPEG file, by id.
pub fn read_icl(file: &[u8]) -> Result<BTreeMap<u16, Vec<u8>>, Error> {
    read_images(file)?.into_iter().map(|(id, image)| Ok((id, image?))).collect()
}

/// One image of a library, or what is wrong with it.
type Image = Result<Vec<u8>, Error>;

/// The same, but a damaged image costs only itself.
pub(crate) fn read_images(file: &[u8]) -> Result<Vec<(u16, Image)>, Error> {
    if file.len() < DIRECTORY || !file.starts_with(MAGIC) {
        return Err(Error::new("is not an ICL file, which starts with DGUS_3"));
    }
    if file[6..8] != MODBUS.checksum(&file[8..]).to_le_bytes() {
        let wanted = number(file, 8, 4).unwrap_or(0) + 8;
        return Err(Error::new(if file.len() < wanted {
            format!("is cut short: it has {} of {wanted} bytes", file.len())
        } else {
            "is damaged: its CRC does not match".into()
        }));
    }
    // Ids are sparse, and the header may give their count or the highest. So the directory ends at the first image.
    let mut images = Vec::new();
    let mut directory_end = file.len();
    let mut total = 0;
    for id in 0..=u16::MAX {
        let entry = DIRECTORY + 4 * usize::from(id);
        let Some(start) = number(&file[..directory_end], entry, 4) else { break };
        if start == 0 {
            continue;
        }
        let image = plain_jpeg(file, start).filter(|_| start >= entry + 4);
        if let Some(image) = &image {
            directory_end = directory_end.min(start);
            total += image.len();
        }
        if total > file.len() + MAX_GROWTH {
            return Err(Error::new("is damaged: its images lie on top of each other"));
        }
        images.push((id, image.ok_or_else(|| Error::new(format!("image {id} is not a whole JPEG")))));
        // With no whole image to end it, the directory ends where its first entry points.
        if images.len() == 1 && start >= entry + 4 {
            directory_end = directory_end.min(start);
        }
    }
    Ok(images)
}

fn plain_jpeg(file: &[u8], start: usize) -> Option<Vec<u8>> {
    let image = file.get(start..)?;
    let (header, scan) = image.get(IMAGE_HEAD..)?.split_at_checked(number(image, 4, 2)?)?;
    let (segments, rest) = segments(header)?;
    Some([&[0xFF, 0xD8][..], &*segments.concat(), &scan_header(rest, 0)?, scan.get(..number(image, 6, 4)?)?].concat())
}

/// An ICL file of baseline JPEG files. With `aligned`, each image but the first starts on a block of 2,048 bytes, as
/// newer vendor tools have it.
pub fn write_icl(images: &BTreeMap<u16, Vec<u8>>, aligned: bool) -> Result<Vec<u8>, Error> {
    let highest = images.keys().next_back().copied().unwrap_or(0);
    let mut file = [MAGIC, &[0; 6], &[4], &highest.to_be_bytes()].concat();
    file.resize(DIRECTORY + 4 * (usize::from(highest) + 1), 0);
    for (&id, jpeg) in images {
        let entry = DIRECTORY + 4 * usize::from(id);
        let start = file.len() as u32;
        file[entry..entry + 4].copy_from_slice(&start.to_be_bytes());
        file.extend(stored_jpeg(jpeg).ok_or_else(|| Error::new(format!("image {id} is not a baseline JPEG")))?);
        file.resize(file.len().next_multiple_of(if aligned { BLOCK } else { 4 }), 0);
    }
    let length = file.len() as u32 - 8;
    file[8..12].copy_from_slice(&length.to_be_bytes());
    let crc = MODBUS.checksum(&file[8..]);
    file[6..8].copy_from_slice(&crc.to_le_bytes());
    Ok(file)
}

/// Puts the segments in the order of the vendor's files, and the scan on a multiple of four bytes.
fn stored_jpeg(jpeg: &[u8]) -> Option<Vec<u8>> {
    let jpeg: Vec<u8> = PanelJpeg::new(jpeg)?.bytes_from(0).collect();
    let (mut segments, rest) = segments(&jpeg)?;
    segments.sort_by_key(|segment| [TABLES, FRAME, CODES].iter().position(|&marker| marker == segment[1]));
    let size = segments.iter().find(|segment| segment[1] == FRAME)?.get(5..9)?;
    let mut header = [&[0xFF, 0xD8][..], &*segments.concat()].concat();
    let own = scan_header(rest, 0)?.len();
    header.extend(scan_header(rest, (4 - (IMAGE_HEAD + header.len() + own) % 4) % 4)?);
    let end = rest.windows(2).rposition(|pair| pair == [0xFF, 0xD9])? + 2;
    let mut scan = rest.get(own..end)?.to_vec();
    scan.resize((scan.len() + 8).next_multiple_of(4), 0);
    let lengths = (u16::try_from(header.len()).ok()?.to_be_bytes(), (scan.len() as u32).to_be_bytes());
    Some([&size[2..], &size[..2], &lengths.0, &lengths.1, &header, &scan].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SourceImage;

    #[test]
    fn images_come_back_whole_and_their_scans_are_aligned() {
        let jpeg = |size, color| SourceImage::new(size, color).to_jpeg(90).unwrap();
        let images = BTreeMap::from([(1, jpeg((20, 9), 0xF800)), (4, jpeg((3, 40), 0x07E0))]);
        for aligned in [false, true] {
            let file = write_icl(&images, aligned).unwrap();
            let start = number(&file, DIRECTORY + 16, 4).unwrap();
            assert_eq!((&file[start..start + 4], start.is_multiple_of(BLOCK)), (&[0, 3, 0, 40][..], aligned));
            assert_eq!((start + IMAGE_HEAD + number(&file, start + 4, 2).unwrap()) % 4, 0);
            let decode = |images: &BTreeMap<u16, Vec<u8>>| {
                Vec::from_iter(images.iter().map(|(&id, file)| (id, SourceImage::decode_as_panel(file).unwrap())))
            };
            assert_eq!(decode(&read_icl(&file).unwrap()), decode(&images));
            assert!(read_icl(&file[..file.len() - 1]).unwrap_err().to_string().starts_with("is cut short"));
        }
    }

    #[test]
    fn sparse_ids_are_all_read_whatever_the_header_counts() {
        let jpeg = SourceImage::new((8, 8), 0xF800).to_jpeg(90).unwrap();
        let ids = [0, 7, 300, 1000];
        for count in [0_u16, 4, 1000, u16::MAX] {
            let mut file = write_icl(&ids.map(|id| (id, jpeg.clone())).into(), true).unwrap();
            file[0x0D..0x0F].copy_from_slice(&count.to_be_bytes());
            let crc = MODBUS.checksum(&file[8..]);
            file[6..8].copy_from_slice(&crc.to_le_bytes());
            assert_eq!(Vec::from_iter(read_icl(&file).unwrap().into_keys()), ids, "{count}");
        }
    }
}
