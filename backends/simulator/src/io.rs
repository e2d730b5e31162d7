//! The simulator as a serial port. A read returns no bytes when the panel has nothing to say.

use std::convert::Infallible;

use crate::Simulator;

impl embedded_io::ErrorType for Simulator {
    type Error = Infallible;
}

impl embedded_io::Write for Simulator {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        self.feed(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl embedded_io::Read for Simulator {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        let count = buffer.len().min(self.replies.len());
        buffer.iter_mut().zip(self.replies.drain(..count)).for_each(|(place, byte)| *place = byte);
        Ok(count)
    }
}

impl embedded_io_async::Write for Simulator {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl std::io::Write for Simulator {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.feed(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
