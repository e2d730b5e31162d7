use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serial2::SerialPort;

use super::Error;

/// Long enough for a panel to write a slot of its flash.
const READ_TIMEOUT: Duration = Duration::from_secs(3);
const WRITE_TIMEOUT: Duration = Duration::from_secs(2);

/// A serial port, for `std::io` and for `embedded-io`. Other programs that lock their ports cannot open it too.
///
/// ```no_run
/// use dwin_ui::{Device, Port, Profile};
///
/// let port = Port::open("/dev/ttyUSB0", 115_200)?;
/// Device::new(port, Profile::T5UIC1).handshake()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Port(SerialPort);

impl Port {
    /// Opens a path, or on Windows a name such as `COM3`, with 8 data bits, no parity and one stop bit. An error names the likely remedy.
    pub fn open(path: impl AsRef<Path>, baud: u32) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::try_open(path, baud).map_err(|error| {
            let remedy = match error.kind() {
                ErrorKind::NotFound => "is the adapter plugged in? `dwin-ui doctor` lists the ports",
                ErrorKind::PermissionDenied if cfg!(windows) => {
                    "the port is busy; close the program that has it, such as a slicer or a serial monitor"
                }
                ErrorKind::PermissionDenied => {
                    "join the group that owns it, as with `sudo usermod -aG dialout $USER`, and log in again"
                }
                ErrorKind::ResourceBusy | ErrorKind::WouldBlock => {
                    "the port is busy; stop the program that has it, such as Klipper, ModemManager or a login console"
                }
                _ => "is it a serial port, and can it run at this baud rate?",
            };
            Error::Link(format!("cannot open {}: {error}; {remedy}", path.display()))
        })
    }

    fn try_open(path: &Path, baud: u32) -> io::Result<Self> {
        // The lock comes before the settings, so that a port in use is left as it is.
        let mut port = SerialPort::open(path, serial2::KeepSettings)?;
        #[cfg(unix)]
        std::fs::File::from(std::os::fd::AsFd::as_fd(&port).try_clone_to_owned()?).try_lock()?;
        let mut settings = port.get_configuration()?;
        settings.set_raw();
        settings.set_baud_rate(baud)?;
        port.set_configuration(&settings)?;
        port.set_read_timeout(READ_TIMEOUT)?;
        port.set_write_timeout(WRITE_TIMEOUT)?;
        port.discard_input_buffer()?;
        Ok(Self(port))
    }

    /// The serial ports of this computer.
    pub fn list() -> io::Result<Vec<PathBuf>> {
        SerialPort::available_ports()
    }

    /// Sets how long a read waits. It starts at three seconds.
    pub fn set_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        self.0.set_read_timeout(timeout)
    }
}

impl io::Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl io::Write for Port {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl embedded_io::ErrorType for Port {
    type Error = io::Error;
}

impl embedded_io::Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl embedded_io::Write for Port {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
