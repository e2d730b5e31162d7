//! Finds out whether the panel holds the document's own files.

use dwin_ui_assets::Fingerprint;
use dwin_ui_protocol::t5uic1::{Command, Memory, Reply};
use dwin_ui_protocol::{Capability, Frame};

use super::Ui;

impl Ui {
    /// The frame that asks for the fingerprint, if this panel can hold one and the document needs files.
    pub(in crate::host) fn fingerprint_request(&self) -> Option<Vec<u8>> {
        let profile = self.profile();
        let can_hold = profile.model.can(Capability::StorePicture) && profile.model.dwin_assets;
        if !can_hold || self.document.panel().is_t5l() || self.document.assets().files.is_empty() {
            return None;
        }
        let read =
            Command::Read { memory: Memory::Flash, address: Fingerprint::ADDRESS, length: Fingerprint::LENGTH as u8 };
        read.encode(profile.checksum, &mut Frame::default()).ok().map(<[u8]>::to_vec)
    }

    pub(super) fn check_fingerprint(&mut self, stored: &[u8]) {
        if Fingerprint::of(&self.document.assets().files).is_contradicted_by(stored) {
            let warning = "the last upload to this panel was of other files, so text and icons may be wrong; run `dwin-ui upload`";
            self.warn(warning.into());
        }
    }
}

/// The fingerprint in a reply.
pub(super) fn stored(reply: &Reply<'_>) -> Option<Vec<u8>> {
    let Reply::Data { memory: Memory::Flash, address: Fingerprint::ADDRESS, data } = reply else { return None };
    Some(data.to_vec())
}
