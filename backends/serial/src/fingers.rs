use dwin_ui_protocol::Finger;

/// Firmware for panels that have no touch screen sets no room aside.
const CAPACITY: usize = if cfg!(feature = "families") { 16 } else { 1 };

/// Touch reports that wait to be taken. Of a finger's moves only the first and the latest are kept.
#[derive(Clone, Debug)]
pub(crate) struct Fingers(heapless::Deque<Finger, CAPACITY>);

impl Fingers {
    pub const NONE: Self = Self(heapless::Deque::new());

    pub fn push(&mut self, finger: Finger) {
        let is_down = |finger: &&Finger| matches!(finger, Finger::Down(_));
        let is_move = is_down(&&finger) && self.0.iter().rev().take(2).filter(is_down).count() == 2;
        if is_move || self.0.is_full() {
            self.0.pop_back();
        }
        _ = self.0.push_back(finger);
    }

    pub fn pop(&mut self) -> Option<Finger> {
        self.0.pop_front()
    }
}
