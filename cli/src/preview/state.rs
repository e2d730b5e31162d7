//! What the page is told about the document and its values.

use dwin_ui::parts::ValueKind;
use dwin_ui::{Decimal, Profile, Ui};
use serde_json::{Value as Json, json};

fn kind(kind: &ValueKind) -> Option<Json> {
    Some(match *kind {
        ValueKind::Number { decimals, min, max, step } => {
            let number =
                |units: i32| (units != i32::MIN && units != i32::MAX).then(|| Decimal::new(units, decimals).to_f64());
            json!({"kind": "number", "min": number(min), "max": number(max), "step": number(step)})
        }
        ValueKind::Flag => json!({"kind": "flag"}),
        ValueKind::Options(ref options) => {
            json!({"kind": "choice", "options": options.iter().map(|option| &**option).collect::<Vec<_>>()})
        }
        ValueKind::Text(_) => json!({"kind": "text"}),
        ValueKind::Series { .. } => json!({"kind": "series"}),
        ValueKind::List(_) => json!({"kind": "list"}),
        ValueKind::Pixels => return None,
    })
}

pub fn describe(ui: &Ui, fault: Option<&str>) -> Json {
    let document = ui.document();
    let design = ui.document().design();
    let declared = design.value_names().filter_map(|(id, name)| {
        let mut control = kind(design.kind(id)?)?;
        if design.is_reading(id) {
            control["kind"] = "reading".into();
        }
        Some((name, control))
    });
    let (controls, values): (Vec<Json>, Vec<Json>) = declared
        .map(|(name, mut control)| {
            control["name"] = name.into();
            (control, ui.get(name).map_or(Json::Null, |value| value.to_json()))
        })
        .unzip();
    let widgets = ui.widgets().map(|widget| {
        let area = [widget.area.left, widget.area.top, widget.area.width(), widget.area.height()];
        json!({"name": widget.name, "file": widget.included_file, "line": widget.line, "area": area})
    });
    json!({
        "type": "state",
        "file": document.files().first().and_then(|file| file.file_name()).map(|name| name.to_string_lossy()),
        "model": document.panel().name,
        "models": Profile::ALL.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
        "baud": ui.profile().baud,
        "page": ui.page(),
        "pages": design.page_names().map(|(_, name)| name).collect::<Vec<_>>(),
        "controls": controls,
        "values": values,
        "widgets": widgets.collect::<Vec<_>>(),
        "warnings": document.warnings().to_string(),
        "fault": fault,
    })
}
