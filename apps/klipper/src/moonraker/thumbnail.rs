//! Fetches and decodes thumbnails, so that neither holds the screen up.

use std::path::Path;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use dwin_ui::assets::{SourceImage, read_file};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Address, ApiKey, Listener, Notice};

const MAX_BYTES: usize = 1 << 20;
const MAX_PIXELS: u64 = 1 << 20;
const FETCH_TIME: Duration = Duration::from_secs(5);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub struct Wanted {
    pub path: String,
    pub root: Option<String>,
}

/// One that cannot be had is left out.
pub fn spawn(address: Address, api_key: Option<ApiKey>, listener: Listener) -> Sender<Wanted> {
    let (sender, queue) = mpsc::channel::<Wanted>();
    std::thread::spawn(move || {
        for wanted in queue {
            let file = fetch(&address, api_key.as_ref(), &wanted);
            if let Some(image) = file.and_then(|file| SourceImage::decode_within(&file, MAX_PIXELS).ok()) {
                listener(Notice::Thumbnail(wanted.path, image));
            }
        }
    });
    sender
}

fn fetch(address: &Address, api_key: Option<&ApiKey>, Wanted { path, root }: &Wanted) -> Option<Vec<u8>> {
    if path.split(['/', '\\']).any(|part| matches!(part, "" | "..")) {
        return None;
    }
    // The socket serves no files, but whoever can reach it is on the same machine.
    if let Address::Socket(_) = address {
        return read_file(&Path::new(root.as_ref()?).join(path), MAX_BYTES).ok();
    }
    // The key must go to Moonraker alone, so there is no proxy and no redirect.
    let agent =
        ureq::Agent::config_builder().proxy(None).max_redirects(0).timeout_global(Some(FETCH_TIME)).build().new_agent();
    let mut request = agent.get(format!("{address}/server/files/gcodes/{}", utf8_percent_encode(path, ESCAPED)));
    if let Some(key) = api_key {
        request = request.header("X-Api-Key", key.secret());
    }
    request.call().ok()?.body_mut().with_config().limit(MAX_BYTES as u64).read_to_vec().ok()
}
