//! Stands in for the chip. The clock is virtual, and the UART is a file.

#[derive(Default)]
pub struct Board {
    now: u32,
    sent: Vec<u8>,
}

impl Board {
    pub fn start() -> Self {
        Self::default()
    }

    pub fn now(&self) -> u32 {
        self.now
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.sent.extend(bytes);
    }

    pub fn rest(&mut self) {
        self.now += 1;
    }

    pub fn exit(self) -> ! {
        std::fs::write("uart.bin", self.sent).expect("uart.bin can be written");
        println!("see what it drew with `dwin-ui replay uart.bin --png screen.png`");
        std::process::exit(0)
    }
}
