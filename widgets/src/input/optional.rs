//! What only some designs need of input. These are traits so that firmware links each only if its design has it.

use crate::parts::Page;
use crate::reference::Printable;
use crate::{PageId, State};

/// For a design with several pages.
pub trait Navigation: Printable + Send + Sync {
    fn open(&self, state: &mut State<'_>, page: PageId);
}

#[derive(Debug)]
pub struct PageHistory {}

impl Navigation for PageHistory {
    fn open(&self, state: &mut State<'_>, page: PageId) {
        state.go_to(page);
    }
}

/// For a design with dialogs.
pub trait Layering: Printable + Send + Sync {
    fn review_edits(&self, state: &mut State<'_>, page: &Page);
}

#[derive(Debug)]
pub struct SuspendedEdits {}

impl Layering for SuspendedEdits {
    fn review_edits(&self, state: &mut State<'_>, page: &Page) {
        state.review_layers(page);
    }
}

to_source!(PageHistory {});
to_source!(SuspendedEdits {});
