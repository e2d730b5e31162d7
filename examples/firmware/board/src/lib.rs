//! Start-up for the LM3S6965 as QEMU models it. Real silicon also needs its clocks and pins set up.
#![no_std]

use core::convert::Infallible;
use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_semihosting::{debug, hio};
use vcell::VolatileCell;

type Words = [VolatileCell<u32>];

const CLOCK_HZ: u32 = 12_500_000;
const UART_DATA: usize = 0;
const UART_FLAGS: usize = 6;
const NOTHING_RECEIVED: u32 = 1 << 4;
const TRANSMITTER_FULL: u32 = 1 << 5;
/// Only the top of RAM is searched for what the stack has used.
const STACK_WORDS: usize = 4096;

static MILLISECONDS: AtomicU32 = AtomicU32::new(0);

/// No interrupt of the chip is used, so the table ends after the core's own.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
#[unsafe(link_section = ".vector_table.interrupts")]
static __INTERRUPTS: [usize; 1] = [0];

pub struct Board {
    uart: &'static Words,
    /// The levels of port E, where the knob is.
    port: &'static VolatileCell<u32>,
    stack: &'static Words,
}

impl Board {
    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn start() -> Self {
        // SAFETY: these are the chip's registers and RAM, which are always there, and all access is volatile.
        let words =
            |address: usize, count| unsafe { core::slice::from_raw_parts(address as *const VolatileCell<u32>, count) };
        Self {
            uart: words(0x4000_C000, 7),
            port: &words(0x4002_43FC, 1)[0],
            stack: words(0x2001_0000 - 4 * STACK_WORDS, STACK_WORDS),
        }
    }

    #[allow(unsafe_code)]
    pub fn start_clock(&self) {
        // SAFETY: nothing else uses the core's timer.
        let mut timer = unsafe { cortex_m::Peripherals::steal() }.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(CLOCK_HZ / 1000 - 1);
        timer.enable_counter();
        timer.enable_interrupt();
    }

    /// The levels of A and B, and whether the button is pressed.
    pub fn knob(&self) -> (bool, bool, bool) {
        let levels = self.port.get();
        (levels & 1 != 0, levels & 2 != 0, levels & 4 != 0)
    }

    pub fn can_send(&self) -> bool {
        self.uart[UART_FLAGS].get() & TRANSMITTER_FULL == 0
    }

    pub fn send(&self, byte: u8) {
        self.uart[UART_DATA].set(byte.into());
    }

    pub fn receive(&self) -> Option<u8> {
        (self.uart[UART_FLAGS].get() & NOTHING_RECEIVED == 0).then(|| self.uart[UART_DATA].get() as u8)
    }

    /// Prints the most bytes that the stack has held, and ends QEMU.
    pub fn exit(&self) -> ! {
        let untouched = self.stack.iter().take_while(|word| word.get() == cortex_m_rt::STACK_PAINT_VALUE).count();
        let bytes = 4 * (STACK_WORDS - untouched);
        let mut digits = [0; 5];
        digits.iter_mut().rev().fold(bytes, |rest, digit| {
            *digit = b'0' + (rest % 10) as u8;
            rest / 10
        });
        _ = hio::hstdout().map(|mut out| out.write_all(&digits));
        halt(debug::EXIT_SUCCESS)
    }
}

impl embedded_io::ErrorType for Board {
    type Error = Infallible;
}

impl embedded_io::Write for Board {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        for &byte in bytes {
            while !self.can_send() {}
            self.send(byte);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Shows in QEMU's log of instructions, where it parts one measurement from the next.
#[inline(never)]
pub fn marker() {
    cortex_m::asm::nop();
}

/// Ends QEMU.
pub fn halt(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

/// The milliseconds since the clock was started.
pub fn now() -> u32 {
    MILLISECONDS.load(Ordering::Relaxed)
}

/// A program that starts the clock calls this from its `SysTick` handler.
pub fn count_millisecond() {
    MILLISECONDS.fetch_add(1, Ordering::Relaxed);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt(debug::EXIT_FAILURE)
}
