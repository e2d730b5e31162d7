//! The LM3S6965 that QEMU models. Replace this with your chip's HAL, and a UART at 115,200 baud.

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_semihosting::debug;
use panic_halt as _;

const CLOCK_HZ: u32 = 12_500_000;
const UART_DATA: *mut u32 = 0x4000_C000 as _;

static MILLISECONDS: AtomicU32 = AtomicU32::new(0);

#[cortex_m_rt::exception]
fn SysTick() {
    MILLISECONDS.fetch_add(1, Ordering::Relaxed);
}

pub struct Board;

impl Board {
    pub fn start() -> Self {
        let mut timer = cortex_m::Peripherals::take().expect("it is started once").SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(CLOCK_HZ / 1000 - 1);
        timer.enable_counter();
        timer.enable_interrupt();
        Self
    }

    pub fn now(&self) -> u32 {
        MILLISECONDS.load(Ordering::Relaxed)
    }

    pub fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            // SAFETY: this is the UART's data register, which is always there, and in QEMU never full.
            unsafe { UART_DATA.write_volatile(byte.into()) };
        }
    }

    pub fn rest(&mut self) {
        cortex_m::asm::wfi();
    }

    pub fn exit(self) -> ! {
        loop {
            debug::exit(debug::EXIT_SUCCESS);
        }
    }
}
