//! Lays out the state: where each value, focus and timer lies, and what it holds at the start.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use dwin_ui_widgets::parts::{Expr, HEADER, Ref, StartRow, Timer, Value, ValueKind, ValueRule};

use crate::limits::STATE_BYTES;
use crate::report::{Checked, Report, Span};

/// A value and its place.
#[derive(Clone)]
pub struct Declared {
    pub index: u16,
    pub slot: u16,
    pub kind: ValueKind,
    pub is_reading: bool,
}

impl Declared {
    pub fn decimals(&self) -> u8 {
        if let ValueKind::Number { decimals, .. } | ValueKind::Series { decimals, .. } = self.kind {
            decimals
        } else {
            0
        }
    }
}

/// What a document says of a list, beyond its shape.
#[derive(Clone, Debug, Default)]
pub struct ListContent {
    pub start: Vec<StartRow>,
    /// The text of those rows.
    pub texts: Vec<String>,
    pub icons: Vec<String>,
}

pub struct StateLayout {
    pub values: Vec<Value>,
    pub names: Vec<Ref<str>>,
    pub start: Vec<u8>,
    pub timers: Vec<Timer>,
    /// These go by the index of their value.
    pub lists: BTreeMap<u16, ListContent>,
    pub readings: BTreeSet<u16>,
    pub rules: Vec<(u16, Ref<dyn ValueRule>)>,
    pub persistent: BTreeSet<u16>,
    /// The `min` and `max` that follow other values.
    pub limits: BTreeMap<u16, [Option<Expr>; 2]>,
    pub fits: BTreeMap<u16, crate::model::widget::Fit>,
    /// Each canvas and its size.
    pub canvases: BTreeMap<u16, (u16, u16)>,
    by_name: HashMap<String, u16>,
    last_copy: Rc<[u8]>,
    report: Report,
}

impl StateLayout {
    pub fn new(report: &Report) -> Self {
        Self {
            values: Vec::new(),
            names: Vec::new(),
            start: vec![0; HEADER.into()],
            timers: Vec::new(),
            lists: BTreeMap::new(),
            readings: BTreeSet::new(),
            rules: Vec::new(),
            persistent: BTreeSet::new(),
            limits: BTreeMap::new(),
            fits: BTreeMap::new(),
            canvases: BTreeMap::new(),
            by_name: HashMap::new(),
            last_copy: Rc::default(),
            report: report.clone(),
        }
    }

    /// The start as it is now. What lies past the end of a state reads as 0, so most callers can share one copy.
    pub fn copy_of_start(&mut self) -> Rc<[u8]> {
        let added = self.start.strip_prefix(&*self.last_copy);
        if added.is_none_or(|added| added.iter().any(|&byte| byte != 0)) {
            self.last_copy = self.start.as_slice().into();
        }
        self.last_copy.clone()
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn named(&self, name: &str, span: Span) -> Checked<Declared> {
        let unknown = || span.unknown("value", name, self.names.iter().map(|name| &**name));
        self.by_name.get(name).map(|&index| self.value(index)).ok_or_else(unknown)
    }

    pub fn value(&self, index: u16) -> Declared {
        let Value { slot, kind, .. } = &self.values[usize::from(index)];
        Declared { index, slot: *slot, kind: kind.clone(), is_reading: self.readings.contains(&index) }
    }

    /// Reserves bytes, and returns their slot.
    pub fn allocate(&mut self, size: usize, span: Span) -> u16 {
        let slot = self.start.len();
        // Each timer also keeps four bytes after the view.
        if slot + size + 4 * self.timers.len() > STATE_BYTES {
            self.report.give_up(span.fault(format!("the values take more than {STATE_BYTES} bytes together")));
            return 0;
        }
        self.start.resize(slot + size, 0);
        slot as u16
    }

    /// Adds a value. One with an empty name is the design's own.
    pub fn declare(&mut self, name: &str, kind: ValueKind, span: Span) -> Declared {
        let slot = self.allocate(kind.size(), span);
        let index = self.values.len() as u16;
        self.names.push(name.into());
        self.values.push(Value { slot, size: kind.size() as u16, kind: kind.clone() });
        if !name.is_empty() {
            self.by_name.insert(name.into(), index);
        }
        Declared { index, slot, kind, is_reading: false }
    }

    pub fn put(&mut self, slot: u16, word: i32) {
        self.put_bytes(slot, &word.to_le_bytes());
    }

    pub fn put_text(&mut self, slot: u16, text: &str) {
        self.put(slot, text.len() as i32);
        self.put_bytes(slot + 4, text.as_bytes());
    }

    fn put_bytes(&mut self, slot: u16, bytes: &[u8]) {
        if let Some(place) = self.start.get_mut(usize::from(slot)..usize::from(slot) + bytes.len()) {
            place.copy_from_slice(bytes);
        }
    }
}
