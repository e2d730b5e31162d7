/* Stands in for firmware. The clock is virtual, and the UART is a file. */
#include <stdio.h>

#include "timer.h"

int main(void) {
    FILE *uart = fopen("uart.bin", "wb");
    if (!uart) {
        perror("uart.bin");
        return 1;
    }
    timer_start(0);
    for (uint32_t now_ms = 0; now_ms < 3500; now_ms++) {
        uint8_t buffer[64];
        fwrite(buffer, 1, timer_poll(now_ms, buffer, sizeof buffer), uart);
    }
    puts("see what it drew with `dwin-ui replay uart.bin --png screen.png`");
    return fclose(uart) != 0;
}
