//! Builds the runtime's tree, and packs what never changes into static groups.

use std::sync::Arc;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Expr, Group, Ink, Node, Operation, Ref, StaticGroup, StaticItem, Widget, bit};

use crate::expr::{ALWAYS, NEVER};

/// A walk tests each child of a group and each item of a static group, so long lists become trees.
const BRANCHES: usize = 8;
const ITEMS: usize = 14;

/// Something that never changes.
#[derive(Clone)]
pub struct Fixture {
    pub area: Rect,
    pub depth: u16,
    pub ink: Ink,
    pub text: String,
    /// The slot that says whether it shows, and the test as a [`StaticItem`] has it.
    pub test: Option<(u16, i8)>,
}

pub enum Piece {
    Node(Node),
    Fixtures(Vec<Fixture>),
}

pub fn node(area: Rect, reads: u32, children: &[Node], widget: impl Widget + 'static) -> Node {
    Node {
        area,
        reads: children.iter().fold(reads, |reads, child| reads | child.reads),
        depth: children.iter().map(|child| child.depth).min().unwrap_or(0),
        top: children.iter().map(|child| child.top).max().unwrap_or(0),
        widget: Ref::Shared(Arc::new(widget)),
    }
}

fn simple_test(condition: &Expr) -> Option<(u16, i8)> {
    match condition {
        &Expr::Is(slot, number @ 0..=126) => Some((slot, number as i8 + 1)),
        &Expr::Slot(slot) => Some((slot, -1)),
        Expr::Apply(operation) => match &**operation {
            Operation::If(inner, then, otherwise) if (then, otherwise) == (&NEVER, &ALWAYS) => {
                simple_test(inner).map(|(slot, test)| (slot, -test))
            }
            _ => None,
        },
        _ => None,
    }
}

/// Makes pieces come and go together, with no group if they can do without.
pub fn gather(visible: Expr, mut pieces: Vec<Piece>) -> Vec<Piece> {
    let test = simple_test(&visible);
    let can_stay = |piece: &Piece| matches!(piece, Piece::Fixtures(all) if visible == ALWAYS || (test.is_some() && all.iter().all(|fixture| fixture.test.is_none())));
    if !(pieces.iter().all(can_stay) || (visible == ALWAYS && pieces.len() < 4)) {
        return vec![Piece::Node(group(visible, pieces))];
    }
    for piece in &mut pieces {
        if let Piece::Fixtures(all) = piece {
            all.iter_mut().for_each(|fixture| fixture.test = fixture.test.or(test));
        }
    }
    pieces
}

pub fn group(visible: Expr, pieces: Vec<Piece>) -> Node {
    let mut packed: Vec<Piece> = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Fixtures(all) => all.into_iter().for_each(|fixture| pack(&mut packed, fixture)),
            node => packed.push(node),
        }
    }
    let finish = |piece| match piece {
        Piece::Node(node) => node,
        Piece::Fixtures(all) => static_group(&all),
    };
    branch(visible, packed.into_iter().map(finish).collect())
}

/// Adds a fixture to the last static group, if it fits there and passes over nothing that it overlaps.
fn pack(packed: &mut Vec<Piece>, fixture: Fixture) {
    let is_clear = |piece: &&mut Piece| matches!(piece, Piece::Node(node) if !node.area.overlaps(&fixture.area));
    let agrees = |other: &Fixture| {
        other.depth.abs_diff(fixture.depth) <= u8::MAX.into()
            && other.test.zip(fixture.test).is_none_or(|(one, other)| one.0 == other.0)
    };
    match packed.iter_mut().rev().take(ITEMS).find(|piece| !is_clear(piece)) {
        Some(Piece::Fixtures(all)) if all.len() < ITEMS && all.iter().all(agrees) => all.push(fixture),
        _ => packed.push(Piece::Fixtures(vec![fixture])),
    }
}

fn static_group(all: &[Fixture]) -> Node {
    let depths = || all.iter().map(|fixture| fixture.depth);
    let depth = depths().min().unwrap_or(0);
    let top = depths().max().unwrap_or(0);
    let slot = all.iter().find_map(|fixture| Some(fixture.test?.0));
    let mut text = String::new();
    let item = |fixture: &Fixture| {
        let ink = if let Ink::Text(color, _) = fixture.ink { Ink::Text(color, text.len() as u16) } else { fixture.ink };
        text += &fixture.text;
        StaticItem::new(fixture.area, (fixture.depth - depth) as u8, fixture.test.map_or(0, |(_, test)| test), ink)
    };
    let items = all.iter().map(item).collect::<Vec<_>>().into();
    let area = all.iter().fold(Rect::EMPTY, |area, fixture| area.union(&fixture.area));
    Node {
        depth,
        top,
        ..node(area, slot.map_or(0, bit), &[], StaticGroup { slot: slot.unwrap_or(0), items, text: (*text).into() })
    }
}

fn branch(visible: Expr, mut children: Vec<Node>) -> Node {
    if let ([only], &ALWAYS) = (&children[..], &visible) {
        return only.clone();
    }
    while children.len() > BRANCHES {
        let each = children.len().div_ceil(children.len().div_ceil(BRANCHES));
        children = children.chunks(each).map(|chunk| branch(ALWAYS, chunk.to_vec())).collect();
    }
    let area = children.iter().fold(Rect::EMPTY, |area, child| area.union(&child.area));
    node(area, visible.reads(), &children.clone(), Group { visible, children: children.into() })
}
