//! What the two menus share.
#![no_std]

use dwin_ui::Input::{self, Press, Turn};

/// Stands in for a user.
pub const INPUTS: [Input; 7] = [Press, Turn(5), Press, Turn(1), Press, Turn(1), Press];
