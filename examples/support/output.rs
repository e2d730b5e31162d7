//! Where an example draws: the simulator, or with `--port DEV` a panel.

use std::error::Error;
use std::io;
use std::time::Duration;

use dwin_ui::simulator::Simulator;
use dwin_ui::{Device, Paced, Port, Profile};

pub struct Sleep;

impl embedded_hal::delay::DelayNs for Sleep {
    fn delay_ns(&mut self, nanoseconds: u32) {
        std::thread::sleep(Duration::from_nanos(nanoseconds.into()));
    }
}

pub struct Output {
    port: Option<Paced<Port, Sleep>>,
    simulator: Simulator,
    bytes: usize,
}

impl Output {
    pub fn from_arguments() -> Result<Self, Box<dyn Error>> {
        let port = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
            [] => None,
            [flag, path] if flag == "--port" => {
                let mut port = Port::open(path, Profile::T5UIC1.baud)?;
                Device::new(&mut port, Profile::T5UIC1).handshake()?;
                Some(Paced::new(port, Sleep, Profile::T5UIC1))
            }
            _ => return Err("the only argument is `--port DEV`".into()),
        };
        Ok(Self { port, simulator: Simulator::new(Default::default()), bytes: 0 })
    }

    /// Waits, if somebody is watching.
    #[allow(dead_code, reason = "still pictures do not wait")]
    pub fn pause(&self, milliseconds: u64) {
        self.port.iter().for_each(|_| std::thread::sleep(Duration::from_millis(milliseconds)));
    }

    pub fn finish(self, png: &str) -> Result<(), Box<dyn Error>> {
        self.simulator.picture().save_png(png)?;
        println!("sent {} bytes; the picture is {png}", self.bytes);
        Ok(())
    }
}

impl embedded_io::ErrorType for Output {
    type Error = io::Error;
}

impl embedded_io::Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.port.iter_mut().try_for_each(|port| port.write_all(bytes))?;
        self.simulator.feed(bytes);
        self.bytes += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.port.iter_mut().try_for_each(|port| port.flush())
    }
}
