//! The typed calls of each family, against its simulator.

use dwin_ui::protocol::dgus::system::Setting;
use dwin_ui::protocol::k600::{Command, Kernel};
use dwin_ui::protocol::{Checksum, Error, Finger, Model, Point, Rotation, Time};
use dwin_ui::simulator::{Hardware, Simulator};
use dwin_ui::{DeviceError, DgusDevice, K600Device, TaDevice};

const DOWN: Finger = Finger::Down(Point::new(300, 200));
const UP: Finger = Finger::Up(Point::new(301, 200));

fn panel(model: Model, is_checked: bool) -> Simulator {
    let mut hardware = Hardware::new(model, (800, 480), Rotation::Deg0);
    hardware.checksum = if is_checked { model.family.checksum() } else { Checksum::None };
    Simulator::new(hardware)
}

fn noon() -> Time {
    Time::from_numbers([26, 12, 21, 12, 34, 56])
}

#[test]
fn a_touch_that_comes_before_a_ta_panel_s_reply_is_kept() {
    for crc in [false, true] {
        let mut device = TaDevice::new(panel(Model::TA, crc), crc);
        [DOWN, UP].into_iter().for_each(|finger| device.port().touch(finger));
        device.handshake().unwrap();
        device.beep(100).unwrap();
        assert_eq!([(); 3].map(|()| device.finger().unwrap()), [Some(DOWN), Some(UP), None]);
        assert_eq!(device.port().take_faults(), []);
    }
}

#[test]
fn a_k600_s_clock_memory_and_sound_are_calls() {
    let data: Vec<u8> = (0..700).map(|index| [0xCC, 0x33, 0xC3, 0x3C, index as u8][index % 5]).collect();
    for is_checked in [false, true] {
        let mut device = K600Device::new(panel(Model::K600, is_checked), Kernel::K600Plus, is_checked);
        let mut copy = vec![0; data.len()];
        device.set_time(noon()).unwrap();
        device.port().touch(UP);
        device.write(0xCB00, &data).unwrap();
        device.play(1, 2, 1).and_then(|()| device.set_volume(9, 9)).and_then(|()| device.beep(50)).unwrap();
        device.port().reset();
        device.read(0xCB00, &mut copy).unwrap();
        assert_eq!((device.time(), device.finger(), &copy), (Ok(noon()), Ok(Some(UP)), &data));
        assert!(matches!(device.write(0xFFFF, &[1, 2]), Err(DeviceError::Request(_))));
        assert_eq!(device.port().take_faults(), []);
    }
}

#[test]
fn an_older_kernel_is_not_sent_what_it_lacks() {
    let mut device = K600Device::new(panel(Model::K600, false), Kernel::M600, false);
    assert_eq!(device.send(&Command::Refresh), Err(DeviceError::Unsupported(0xD0)));
}

#[test]
fn dgus_variables_settings_and_fingers_work_with_and_without_acknowledgements() {
    for (crc, acknowledges) in [(false, true), (true, true), (false, false), (true, false)] {
        let mut device = DgusDevice::new(panel(Model::DGUS2, crc), crc);
        device.port().set_acknowledging(acknowledges);
        let words: [u16; 500] = std::array::from_fn(|index| 0x5AA5 ^ index as u16);
        device.write(0x2000, &words).unwrap();
        device.write_text(0x3000, b"abc").unwrap();
        [Setting::Page(3), Setting::Backlight(40), Setting::Clock(noon())]
            .into_iter()
            .for_each(|setting| device.set(setting).unwrap());
        assert_eq!((device.words(0x2000), device.words(0x3000)), (Ok(words), Ok([0x6162, 0x63FF, 0xFFFF])));
        assert_eq!((device.page(), device.brightness(), device.time()), (Ok(3), Ok(40), Ok(noon())));
        assert_eq!((device.size(), device.acknowledges()), (Ok((800, 480)), Some(acknowledges)));
        for finger in [DOWN, UP] {
            device.port().touch(finger);
            assert_eq!(device.finger(), Ok(Some(finger)));
        }
        assert_eq!((device.finger(), device.port().take_faults()), (Ok(None), Vec::new()));
    }
}

#[test]
fn a_write_that_reaches_a_dangerous_dgus_address_is_refused_whole() {
    let mut device = DgusDevice::new(panel(Model::DGUS2, false), false);
    for (start, count, reached) in [(0x06, 1, 0x06), (0x04, 4, 0x06), (0xAA, 6, 0xAA), (0x20, 300, 0xAA)] {
        assert_eq!(device.write(start, &vec![0x1234; count]), Err(DeviceError::Request(Error::Dangerous(reached))));
        assert_eq!(device.port().variables(start, 1), [0]);
    }
}

#[test]
fn a_write_to_the_dgus_flash_database_is_refused_but_a_read_of_it_is_not() {
    let mut device = DgusDevice::new(panel(Model::DGUS2, false), false);
    assert_eq!(device.write(8, &[0xA500, 0, 0x1000, 2]), Err(DeviceError::Request(Error::Dangerous(8))));
    assert_eq!(device.write(8, &[0x5A00, 0xA500, 0x1000, 2]), Ok(()));
    assert_eq!(device.port().take_faults(), []);
    device.port().feed(b"\x5A\xA5\x04\x82\x00\x08\xA5");
    assert_eq!(device.port().take_faults().len(), 1);
}

#[test]
fn a_touch_from_before_the_start_is_not_reported() {
    let mut device = DgusDevice::new(panel(Model::DGUS2, false), false);
    device.port().touch(UP);
    assert_eq!([(); 2].map(|()| device.finger()), [Ok(None), Ok(None)]);
    device.port().touch(UP);
    assert_eq!(device.finger(), Ok(Some(UP)));
}

#[test]
fn each_pwm_output_has_its_duty() {
    let mut device = DgusDevice::new(panel(Model::DGUS2, false), false);
    device.set(Setting::PwmDuty { channel: 0, high: 100 }).unwrap();
    device.set(Setting::PwmDuty { channel: 1, high: 7 }).unwrap();
    assert_eq!(device.words(0x92), Ok([100, 7]));
    assert!(device.set(Setting::PwmDuty { channel: 2, high: 7 }).is_err());
}
