//! The same document on each model.

use dwin_ui::protocol::Family;
use dwin_ui::protocol::t5uic1::Memory;
use dwin_ui::script::Script;
use dwin_ui::{Device, DeviceError, Loader, Profile, Simulation, Ui};

use crate::support::screen;

/// The picture after each step, every opcode that was sent, and how many warnings there were.
fn tour(loader: &Loader, name: &str) -> (Vec<dwin_ui::assets::Picture>, Vec<u8>, usize) {
    let ui = Ui::new(loader.load(screen(&format!("{name}.ron"))).unwrap());
    let warnings = ui.document().warnings().len();
    let mut panel = Simulation::unpainted(ui, &Default::default());
    let mut pictures = Vec::new();
    let mut opcodes = Vec::new();
    let each = |step: &_, _: &str| {
        panel.update_with(&mut |frame| opcodes.push(frame[1]))?;
        panel.step_with(step, &mut |frame| opcodes.push(frame[1])).map(|_| pictures.push(panel.picture()))
    };
    Script::load(screen(&format!("{name}.script"))).unwrap().each(each).unwrap();
    (pictures, opcodes, warnings)
}

#[test]
fn each_t5uic1_model_gives_the_same_pictures_or_a_warning_and_gets_only_its_own_commands() {
    for name in ["thermostat", "gallery"] {
        let (wanted, ..) = tour(&Loader::new(), name);
        for (model, profile) in Profile::ALL.iter().filter(|(_, profile)| profile.model.family == Family::T5uic1) {
            let (pictures, opcodes, warnings) = tour(&Loader::new().model(model).unwrap(), name);
            assert!(pictures == wanted || (warnings > 0 && name == "gallery"), "{name} on {model}");
            assert_eq!(opcodes.iter().find(|&&opcode| !profile.model.has(opcode)), None, "{name} on {model}");
        }
    }
}

#[test]
fn a_profile_from_outside_gets_plainer_commands_and_the_same_pictures() {
    let mut plain = Profile::T5UIC1;
    plain.model.commands = plain.model.commands.without(&[0x01, 0x02, 0x03, 0x09, 0x14]);
    plain.model.fonts = 0b10;
    let (pictures, opcodes, _) = tour(&Loader::new().profile("plain", plain), "thermostat");
    assert!(pictures == tour(&Loader::new(), "thermostat").0);
    assert!(opcodes.iter().all(|opcode| [0x05, 0x11, 0x29, 0x30, 0x34, 0x3D].contains(opcode)));
}

#[test]
fn a_crc_adds_two_bytes_a_frame() {
    let source = |crc: bool| {
        format!(
            r#"Ui(panel: (model: "t5uic1-v2.3", crc: {crc}), values: {{"n": Number(1)}}, pages: {{"p": Number("n")}})"#
        )
    };
    assert_eq!(
        [false, true].map(|crc| Simulation::new(Ui::parse(&source(crc)).unwrap()).unwrap().set("n", 2).unwrap().bytes),
        [22, 26]
    );
}

#[test]
fn data_memory_and_the_second_port_carry_any_bytes() {
    let data: Vec<u8> = (0..1000).map(|index| [0xCC, 0x33, 0xC3, 0x3C, index as u8][index % 5]).collect();
    let mut device = Device::new(dwin_ui::simulator::Simulator::new(Default::default()), Profile::T5UIC1);
    for memory in [Memory::Sram, Memory::Flash] {
        let mut copy = vec![0; data.len()];
        device.write(memory, 0x33, &data).unwrap();
        device.read(memory, 0x33, &mut copy).unwrap();
        assert_eq!(copy, data);
        assert!(matches!(device.read(memory, memory.size() as u16 - 1, &mut [0]), Err(DeviceError::Request(_))));
    }
    device.set_aux_baud(115_200).unwrap();
    device.aux_write(&data).unwrap();
    assert_eq!(device.port().take_aux(), data);
    device.port().receive_aux(b"ok");
    let mut heard = [0; 8];
    assert_eq!((device.aux_read(&mut heard), &heard[..2]), (Ok(2), &b"ok"[..]));
}

#[test]
fn a_careful_panel_shows_the_same_pictures() {
    for name in ["thermostat", "gallery"] {
        let (pictures, opcodes, _) = tour(&Loader::new().careful(), name);
        assert!(pictures == tour(&Loader::new(), name).0 && !opcodes.contains(&0x02), "{name}");
    }
    let mut screen = Simulation::new(Ui::parse(r#"Ui(panel: (careful: true), pages: {"p": ""})"#).unwrap()).unwrap();
    let levels =
        [0, 1, 31, 32, 200].map(|level| (screen.run(&format!("backlight {level}")), screen.panel().backlight()).1);
    assert_eq!(levels, [0, 32, 32, 32, 200]);
}

#[test]
fn the_simulator_refuses_what_panels_are_not_known_to_take() {
    let ta_text = b"\xAA\x98\x00\x00\x00\x00\x00\x40\x02\xFF\xFF\x00\x00A";
    let sideways = b"\xAA\x09\x81\x00\x02\x00\x00\x00\x00\x00\x00\x00\x63\x00\x63";
    let far = b"\xAA\x09\x83\x00\x33\x00\x00\x00\x00\x00\x00\x00\x63\x00\x63";
    let careful = Profile::T5UIC1.careful();
    for (profile, frame) in [
        (Profile::T5L_TA, &ta_text[..]),
        (Profile::ENDER3V3SE, sideways),
        (careful, sideways),
        (careful, far),
        (careful, b"\xAA\x30\x1F"),
        (careful, b"\xAA\x28\x00\x00\x00\x00\x80\x09\x01\x02\x0A"),
    ] {
        let hardware = dwin_ui::simulator::Hardware::new(profile.model, (240, 320), dwin_ui::protocol::Rotation::Deg0);
        let mut panel = dwin_ui::simulator::Simulator::new(hardware);
        panel.feed(&[frame, &dwin_ui::protocol::TAIL].concat());
        assert_eq!(panel.take_faults().len(), 1, "{frame:02X?}");
    }
}
