/* Start-up for the Cortex-M3 that QEMU models. Real silicon also needs its clocks and pins set up. */
#include "board.h"

#define UART_DATA (*(volatile uint32_t *)0x4000C000)
#define SEMIHOSTING_EXIT 0x18
#define STOPPED_AT_END 0x20026
#define STOPPED_BY_ERROR 0x20023

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);

void board_send(uint8_t byte) {
    UART_DATA = byte;
}

void board_exit(int status) {
    register uint32_t operation __asm__("r0") = SEMIHOSTING_EXIT;
    register uint32_t reason __asm__("r1") = status ? STOPPED_BY_ERROR : STOPPED_AT_END;
    for (;;) {
        __asm__ volatile("bkpt 0xAB" : : "r"(operation), "r"(reason));
    }
}

static void reset(void) {
    for (uint32_t *from = data_image, *to = data_start; to < data_end; from++, to++) {
        *to = *from;
    }
    for (uint32_t *word = bss_start; word < bss_end; word++) {
        *word = 0;
    }
    board_exit(main());
}

static void fault(void) {
    board_exit(1);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, fault, fault}};
