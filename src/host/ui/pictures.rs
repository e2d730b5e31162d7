//! Images in canvases, scaled to fit and blended onto what lies behind them.

use std::sync::Arc;

use dwin_ui_assets::SourceImage;
use dwin_ui_document::model::widget::Fit;
use dwin_ui_scene::{Item, Query, Rect, Scene, Shape, Shift};

use super::Ui;
use crate::runtime::Handle;
use crate::{Canvas, Error};

/// What SRAM holds below the link's own mark.
const MAX_JPEG: usize = 0x7FF0;

/// Something behind a canvas, with its area from the canvas's corner.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Layer {
    Fill(Rect, u16),
    /// Part of the picture in a slot, which has this corner there.
    Picture(Rect, u8, Shift),
}

impl Ui {
    /// The pixels of a `Canvas` or a `Picture`, to draw on.
    pub fn canvas(&mut self, name: &str) -> Result<&mut Canvas, Error> {
        let id = self.id(name)?;
        self.canvas_mut(id.0).ok_or_else(|| Error::Refused(format!("`{name}` is not a canvas")))
    }

    fn canvas_mut(&mut self, id: u16) -> Option<&mut Canvas> {
        self.runtime.canvas_mut(Handle::new(id)).get_mut(id)
    }

    /// Fills a `Picture` or a `Canvas` with an image, scaled as its `fit` says. The page shows through any
    /// transparency. It goes as a JPEG through SRAM where the panel can draw one.
    pub fn set_picture(&mut self, name: &str, image: &SourceImage) -> Result<(), Error> {
        let size = self.canvas(name)?.picture.size();
        let id = self.id(name)?;
        let fit = self.document.fit(id);
        let fitted = match fit {
            Fit::Contain => image.contained_in(size),
            Fit::Stretch => image.stretched_to(size),
            _ => image.covering(size),
        };
        if let Some(warning) = image.crop_warning(size).filter(|_| fit == Fit::Cover) {
            self.warn(format!("the image for `{name}` {warning}; `fit: Contain` shows all of it"));
        }
        let layers = self.layers_behind(id.0).unwrap_or_default();
        self.blend(id.0, Arc::new(fitted), layers);
        Ok(())
    }

    /// The same from the bytes of a PNG, JPEG, BMP, QOI or GIF file.
    pub fn set_picture_bytes(&mut self, name: &str, file: &[u8]) -> Result<(), Error> {
        self.set_picture(
            name,
            &SourceImage::decode(file).map_err(|error| error.in_file(std::path::Path::new("the picture")))?,
        )
    }

    /// A theme, a condition or another page can change what lies behind an image.
    pub(super) fn blend_again(&mut self) {
        let mut next = 0;
        while let Some((id, Canvas { transparent: Some((image, before)), .. })) =
            self.runtime.canvases().next_transparent(next)
        {
            let image = image.clone();
            let before = before.clone();
            if let Some(layers) = self.layers_behind(id).filter(|layers| **layers != *before) {
                self.blend(id, image, layers);
            }
            next = id + 1;
        }
    }

    /// The fills and pictures behind a canvas, if it is shown. Text and icons there are left out.
    fn layers_behind(&mut self, canvas: u16) -> Option<Vec<Layer>> {
        let screen = self.runtime.design().screen();
        let view = self.runtime.view();
        let mut below = None;
        view.visit(&Query::all(screen), &mut |item| {
            if matches!(item.shape, Shape::External { id, .. } if id == canvas) {
                below = below.or(Some(Query { area: item.area, from: 0, to: item.depth.saturating_sub(1) }));
            }
        });
        let below = below?;
        let mut layers = Vec::new();
        view.visit(&below, &mut |item| add_layers(item, below.area, &mut layers));
        Some(layers)
    }

    fn blend(&mut self, id: u16, image: Arc<SourceImage>, layers: Vec<Layer>) {
        let mut flat = SourceImage::new(image.size(), 0);
        for layer in &layers {
            let (Layer::Fill(area, _) | Layer::Picture(area, ..)) = *layer;
            let size = (area.width() as u16, area.height() as u16);
            let pixels = match *layer {
                Layer::Fill(_, color) => Some(SourceImage::new(size, color)),
                Layer::Picture(_, slot, from) => {
                    self.document.picture(slot).map(|picture| picture.part(from.x as u16, from.y as u16, size))
                }
            };
            pixels.iter().for_each(|pixels| flat.overlay(pixels, area.left as u16, area.top as u16));
        }
        flat.overlay(&image, 0, 0);
        let most = MAX_JPEG.min(self.profile().model.max_jpeg.into());
        let picture = flat.to_picture();
        // More than about three bits a pixel would take longer than it is worth.
        let budget = (picture.pixels().len() * 3 / 8).max(2048).min(most);
        let jpeg = flat.to_jpeg_within(budget, 90).or_else(|_| flat.to_jpeg_within(most, 50)).ok();
        let transparent = image.has_alpha().then(|| (image, layers.into()));
        if let Some(canvas) = self.canvas_mut(id) {
            *canvas = Canvas { picture, jpeg: jpeg.map(Arc::from), transparent };
        }
    }
}

fn add_layers(item: &Item<'_>, canvas: Rect, layers: &mut Vec<Layer>) {
    let local = |area: Rect| area.intersection(&canvas).shifted(Shift { x: -canvas.left, y: -canvas.top });
    let mut fill = |area: Rect, color| layers.extend(area.overlaps(&canvas).then(|| Layer::Fill(local(area), color)));
    match item.shape {
        Shape::Fill(color) => fill(item.area, color),
        Shape::Outline(color) => item.area.edges().into_iter().for_each(|edge| fill(edge, color)),
        Shape::Stamps { stamps, color } => stamps.iter().for_each(|stamp| fill(stamp.at(item.area), color)),
        Shape::Copy { picture, offset, keyed: false, .. } => {
            let from = item.area.intersection(&canvas).shifted(offset);
            layers.push(Layer::Picture(local(item.area), picture, Shift { x: from.left, y: from.top }));
        }
        _ => {}
    }
}
