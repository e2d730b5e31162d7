//! What a chip's Embassy HAL would give: a clock and an async UART.

use core::cell::RefCell;
use core::convert::Infallible;
use core::task::Waker;

use board::Board;
use critical_section::Mutex;
use embassy_time_queue_utils::Queue;

struct Clock(Mutex<RefCell<Queue>>);

embassy_time_driver::time_driver_impl!(static CLOCK: Clock = Clock(Mutex::new(RefCell::new(Queue::new()))));

impl embassy_time_driver::Driver for Clock {
    fn now(&self) -> u64 {
        board::now().into()
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        critical_section::with(|section| {
            let mut queue = self.0.borrow_ref_mut(section);
            queue.schedule_wake(at, waker);
            queue.next_expiration(self.now());
        });
    }
}

#[cortex_m_rt::exception]
fn SysTick() {
    board::count_millisecond();
    critical_section::with(|section| CLOCK.0.borrow_ref_mut(section).next_expiration(board::now().into()));
}

pub struct Uart(pub Board);

impl embedded_io_async::ErrorType for Uart {
    type Error = Infallible;
}

impl embedded_io_async::Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        for &byte in bytes {
            while !self.0.can_send() {
                embassy_futures::yield_now().await;
            }
            self.0.send(byte);
        }
        Ok(bytes.len())
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
